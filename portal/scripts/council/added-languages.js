// @ts-check
// The languages that a council adds: their list, and the form for one.

import { post } from "../lib/api.js";
import { actionOf, byId, confirmed, copy } from "../lib/dom.js";
import { postAsSeen } from "../lib/edits.js";
import { attempt, onSubmit } from "../lib/problems.js";
import { t } from "../lib/wording.js";
import { sayDone } from "./outcomes.js";

/** @typedef {(words: Model<"SeasonWords">, code?: string) => Promise<void>} Redraw */

const PARTS = /** @type {const} */ (["code", "name", "direction", "fallback"]);

/** @type {(part: string) => HTMLInputElement} */
const fieldOf = (part) => /** @type {HTMLInputElement} */ (byId(`language-${part}`));

/** @type {{ language: Model<"AddedLanguage"> | null }} */
let seen = { language: null };

/**
 * @param {Model<"AddedLanguage"> | null} language
 * @param {string} fallback
 */
function fillForm(language, fallback) {
  const shown = language ?? { code: "", name: "", direction: "ltr", fallback };
  for (const part of PARTS) fieldOf(part).value = shown[part];
  fieldOf("code").readOnly = Boolean(language);
  seen = { language };
}

/**
 * @param {string} base
 * @param {string} fallback
 * @param {Redraw} redraw
 */
export function offerLanguages(base, fallback, redraw) {
  fillForm(null, fallback);
  onSubmit("language", async () => {
    const asked = Object.fromEntries(PARTS.map((part) => [part, fieldOf(part).value]));
    /** @type {Model<"SeasonWords">} */
    const words = await postAsSeen(`${base}/languages`, asked, seen);
    const code = seen.language?.code ?? words.languages.at(-1)?.code;
    fillForm(null, fallback);
    await redraw(words, code);
    sayDone(t("words.language_saved"));
  });
}

/**
 * @param {`council/seasons/${string}/words`} base
 * @param {Model<"SeasonWords">} words
 * @param {Redraw} redraw
 */
export function drawLanguages(base, { languages, counts, total }, redraw) {
  const items = languages.map((language) => {
    const { code, name, fallback } = language;
    const count = counts[code] ?? 0;
    const item = copy("added-language", {
      name,
      code,
      count: t("words.translated", { count, total }),
    });
    const remove = actionOf(item, "remove");
    actionOf(item, "change").onclick = () => {
      fillForm(language, fallback);
      fieldOf("name").focus();
    };
    const removal = { code, seen: { translated: count } };
    remove.onclick = () =>
      attempt(remove, async () => {
        if (!(await confirmed(t("words.confirm_remove", { name, count })))) return;
        await redraw(await post(`${base}/languages/remove`, removal));
        if (seen.language?.code === code) fillForm(null, fallback);
        sayDone(t("words.removed"));
      });
    return item;
  });
  byId("added").replaceChildren(...items);
}
