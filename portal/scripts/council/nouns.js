// @ts-check
// The form of a season's nouns.

import { byId, show } from "../lib/dom.js";
import { postAsSeen } from "../lib/edits.js";
import { onSubmit } from "../lib/problems.js";
import { t } from "../lib/wording.js";
import { dropDrafts, keepDraft } from "./drafts.js";
import { sayOnNextPage } from "./outcomes.js";

/** @typedef {Record<string, Record<string, Record<string, string>>>} Nouns */

/**
 * @param {string} base
 * @param {Model<"SeasonWords">} words
 */
export function offerNouns(base, words) {
  const [usual, own] = /** @type {Nouns[]} */ ([words.usual_nouns, words.nouns]);
  const fields = [...byId("nouns").querySelectorAll("input")].map((input) => {
    const [noun, code, form] = input.id.split("-");
    input.placeholder = usual[code]?.[noun][form] ?? "";
    input.value = own[code]?.[noun]?.[form] ?? "";
    input.closest("label")?.toggleAttribute("hidden", !(code in usual || input.value));
    return { input, noun, code, form, opened: input.value };
  });
  show("nouns-in-he", "he" in usual);
  const named = fields.map(({ noun, code }) => [`${code}.${noun}`, own[code]?.[noun] ?? null]);
  const seen = { nouns: Object.fromEntries(named) };
  keepDraft(byId("nouns"), `${base}/nouns`);
  onSubmit("nouns", async () => {
    /** @type {Nouns} */
    const nouns = {};
    for (const { input, noun, code, opened } of fields) {
      if (input.value === opened) continue;
      const forms = fields.filter((other) => other.noun === noun && other.code === code);
      const typed = Object.fromEntries(forms.map((other) => [other.form, other.input.value]));
      nouns[code] = { ...nouns[code], [noun]: typed };
    }
    await postAsSeen(`${base}/nouns`, { nouns }, seen);
    dropDrafts(byId("nouns"));
    // A page takes its words as it loads.
    sayOnNextPage(t("words.nouns_saved"));
    location.reload();
  });
}
