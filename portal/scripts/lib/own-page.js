// @ts-check
// Puts the council's own text on a public page, in place of the usual one.

import { byId, show } from "./dom.js";
import { partsOf } from "./prose.js";
import { inLanguage, language } from "./wording.js";

/** @typedef {Record<string, import("./prose.js").Section[]>} Written By language. */

/**
 * @param {"home" | "questions"} page
 * @param {Model<"PublicSeason"> & { own_pages?: Record<string, Written> }} season
 */
export function drawOwnPage(page, season) {
  const written = season.own_pages?.[page];
  if (!written) return;
  const sections = inLanguage(written);
  const { title, opening, cards } = partsOf(page, sections);
  const own = [byId("own-opening"), byId("own-cards")];
  own[0].replaceChildren(...opening);
  own[1].replaceChildren(...cards);
  if (page === "home") {
    document.title = inLanguage(season.settings.title);
    byId("home-heading").textContent = title ?? document.title;
    if (title) own.push(byId("home-heading"));
  }
  const writtenIn = Object.keys(written).find((code) => written[code] === sections);
  for (const part of writtenIn === language ? [] : own) {
    Object.assign(part, { lang: writtenIn, dir: "auto" });
  }
  show("own-opening", opening.length > 0);
  for (const usual of document.querySelectorAll("[data-usual]")) usual.remove();
}

/** Once it is known whose text the page has. */
export function endWaiting() {
  for (const part of document.querySelectorAll(".awaited")) part.classList.remove("awaited");
}
