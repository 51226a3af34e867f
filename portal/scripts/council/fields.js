// A text of the council's, which has a field for each language.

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
