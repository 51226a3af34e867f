// Fields that need converting: a text in each language, and a time in the season's zone.

import { byId } from "../lib/dom.js";

const LANGUAGES = ["he", "en"];

export function readText(id) {
  const given = LANGUAGES.map((code) => [code, byId(`${id}-${code}`).value.trim()]).filter(
    ([, text]) => text,
  );
  if (given.length === 0) return null;
  return new Set(given.map(([, text]) => text)).size > 1 ? Object.fromEntries(given) : given[0][1];
}

export function fillText(id, text) {
  for (const code of LANGUAGES) {
    byId(`${id}-${code}`).value = (typeof text === "string" ? text : text?.[code]) ?? "";
  }
}

/** What a clock in this zone shows at that moment, as a datetime-local field wants it. */
export function toClock(moment, timeZone) {
  if (!moment) return "";
  return new Date(moment).toLocaleString("sv-SE", { timeZone }).replace(" ", "T").slice(0, 16);
}

export function fromClock(clock, timeZone) {
  if (!clock) return null;
  const wanted = Date.parse(`${clock}Z`);
  const offsetAt = (moment) => Date.parse(`${toClock(moment, timeZone)}Z`) - moment;
  // Twice, since the first guess can fall on the other side of a change of clocks.
  return new Date(wanted - offsetAt(wanted - offsetAt(wanted))).toISOString();
}
