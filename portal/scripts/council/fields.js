// Reading and filling the council's fields. A text of the council's has one for each language.

import { byId } from "../lib/dom.js";
import { fieldFailure } from "../lib/problems.js";
import { t } from "../lib/wording.js";

const LANGUAGES = ["he", "en"];

export function readText(id) {
  const given = LANGUAGES.map((code) => [code, byId(`${id}-${code}`).value.trim()]).filter(
    ([, text]) => text,
  );
  if (given.length === 0) return null;
  return new Set(given.map(([, text]) => text)).size > 1 ? Object.fromEntries(given) : given[0][1];
}

/** One text for both languages goes into the field of its own script. */
export function fillText(id, text) {
  const texts = typeof text === "string" ? { [/[א-ת]/.test(text) ? "he" : "en"]: text } : text;
  for (const code of LANGUAGES) byId(`${id}-${code}`).value = texts?.[code] ?? "";
}

/** The first of a text's fields that is in view, for an error to point at. */
export function firstField(id) {
  const offered = document.body.dataset.languages?.split(" ") ?? [];
  return `${id}-${LANGUAGES.find((code) => offered.includes(code)) ?? "en"}`;
}

export function chosenFile(id) {
  const [file] = byId(id).files;
  if (!file) throw fieldFailure(id, t("site.choose_file"));
  return file;
}

/** Point a refusal's problems at this form's own fields. */
export const atFields = (prefix) => (failure) => {
  for (const problem of failure.problems ?? []) problem.field = `${prefix}${problem.place?.field}`;
  throw failure;
};
