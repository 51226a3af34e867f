// @ts-check
// Going from one of the council's pages to another.

import { currentToken } from "../lib/link.js";
import { inTab } from "../lib/storage.js";

/** @param {string} id */
export const rememberSeason = (id) => inTab.set("season", id);

/** @param {string} address */
export const pageLink = (address) => `${address}#${currentToken()}`;

/** @param {string} id */
export const programLink = (id) =>
  pageLink(`council-programs.html?program=${encodeURIComponent(id)}`);

/** @param {string[]} dates The settings that have moved, of which it will tell. */
export function announcementLink(dates) {
  const query = new URLSearchParams(dates.map((date) => ["moved", date]));
  return pageLink(`council-announcements.html?${query}`);
}
