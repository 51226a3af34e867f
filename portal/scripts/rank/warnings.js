// @ts-check
// What may be wrong with a list, from what its owner already knows: never from a program's report.

import { listingOf } from "../lib/season.js";
import { t } from "../lib/wording.js";

/** @typedef {import("./status.js").Known} Known */

/** @param {string} id */
const isGone = (id) => listingOf(id)?.withdrawn !== false;

/** @param {Known} known */
export function inTouchWith({ told, applied }) {
  const ids = [...Object.keys(told), ...applied.applications.map(({ program }) => program)];
  return new Set(ids.filter((id) => told[id] !== "declined"));
}

/**
 * The programs that keep a place for them, which this list would lose.
 * @param {string[]} ranking
 * @param {Known} known
 */
export function reservedBeyond(ranking, { told, state }) {
  const ids = state.season.released ? [] : Object.keys(told);
  return ids.filter((id) => told[id] === "reserved" && !ranking.includes(id) && !isGone(id));
}

/**
 * @param {string[]} ranking
 * @param {Known} known
 */
export const isHopeless = (ranking, { told }) =>
  ranking.length > 0 && ranking.every((id) => isGone(id) || told[id] === "declined");

/**
 * What to say beside one program of the list.
 * @param {string} id
 * @param {string[]} ranking
 * @param {Known} known
 * @returns {{ good?: string, warning?: string, isUnmet?: boolean }}
 */
export function remarkOn(id, ranking, known) {
  const { standing, told, state } = known;
  const seatAt = standing?.seat ? ranking.indexOf(standing.seat) : -1;
  if (id === standing?.seat) return { good: t("rank.your_seat") };
  if (standing?.left.includes(id)) return { warning: t("rank.left") };
  if (isGone(id)) return { warning: t("rank.program_withdrew") };
  if (seatAt >= 0 && ranking.indexOf(id) > seatAt) return { warning: t("rank.below_seat") };
  if (told[id] === "declined") return { warning: t("rank.declined") };
  if (told[id] === "reserved" && !standing) return { good: t("rank.reserved") };
  // Where the site takes no applications, it cannot know whom a candidate has met.
  const isUnmet = state.season.settings.applications && !inTouchWith(known).has(id);
  return isUnmet ? { warning: t("rank.never_met"), isUnmet } : {};
}
