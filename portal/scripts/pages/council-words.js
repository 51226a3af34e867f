// @ts-check

import { drawLanguages, offerLanguages } from "../council/added-languages.js";
import { offerNouns } from "../council/nouns.js";
import { sayDone } from "../council/outcomes.js";
import { Rewordings } from "../council/rewordings.js";
import { startCouncil } from "../council/shell.js";
import { download, get, post } from "../lib/api.js";
import { byId, fillFolded, fillProblems, setText, show } from "../lib/dom.js";
import { attempt, fieldFailure, inBackground, onClick, onSubmit } from "../lib/problems.js";
import { useSeason } from "../lib/season.js";
import { upload } from "../lib/submitting.js";
import { language, t } from "../lib/wording.js";

const picker = /** @type {HTMLSelectElement} */ (byId("of-language"));
const fileField = /** @type {HTMLInputElement} */ (byId("filled"));
const ours = [...picker.options];

/** @type {`council/seasons/${string}/words`} */
let base;
/** @type {Rewordings} */
let list;

async function openLanguage() {
  const [option] = picker.selectedOptions;
  const code = option.value;
  setText("download", t("words.download", { name: option.text }));
  show("review", false);
  const { messages } = await get(`${base}/messages?language=${code}`);
  const chosen = {
    code,
    direction: option.dataset.direction ?? "",
    isAdded: !ours.includes(option),
  };
  if (picker.value === code) list.open(chosen, messages);
}

/** @param {Model<"SeasonWords">} words */
async function draw(words, code = picker.value) {
  const used = ours.filter(({ value }) => words.in_use.some((own) => own === value));
  const added = words.languages.map((own) => {
    const option = new Option(own.name, own.code);
    option.dataset.direction = own.direction;
    return option;
  });
  picker.replaceChildren(...used, ...added);
  picker.value = code;
  if (!picker.value) picker.selectedIndex = 0;
  drawLanguages(base, words, draw);
  await openLanguage();
}

async function readFile() {
  const [file] = fileField.files ?? [];
  if (!file) throw fieldFailure("filled", t("site.choose_file"));
  show("review", false);
  const { value: code, text: name } = picker.selectedOptions[0];
  const posted = { language: code, ticket: await upload(base, file) };
  const { added, same, missing, replaced, warnings, version } = await post(
    `${base}/checks`,
    posted,
  );
  const counts = { added, same, missing, replaced: replaced.length };
  setText("review-title", t("words.review", { name }));
  setText("review-counts", t("words.review_counts", counts));
  const lines = replaced.map((own) => t("words.replaces", own));
  fillFolded("replaced", "words.replaced", lines);
  fillProblems(byId("skipped"), warnings);
  show("review", true);
  byId("review-title").focus();
  byId("import").onclick = () =>
    attempt(byId("import"), async () => {
      await post(`${base}/submissions`, { ...posted, seen: { version } });
      fileField.value = "";
      await draw(await get(base));
      sayDone(t("words.imported"));
    });
}

startCouncil(async (/** @type {{ id: string }} */ { id }) => {
  base = `council/seasons/${id}/words`;
  const words = await get(base);
  useSeason(words.season);
  const recount = async () => drawLanguages(base, await get(base), draw);
  list = new Rewordings(base, () => inBackground(recount));
  offerNouns(base, words);
  offerLanguages(base, words.season.settings.languages?.[0] ?? language, draw);
  picker.addEventListener("change", () => inBackground(openLanguage));
  fileField.addEventListener("change", () => show("review", false));
  onClick("download", () =>
    download(`${base}/translation.xlsx?language=${picker.value}`, `messages-${picker.value}.xlsx`),
  );
  onSubmit("file", readFile);
  await draw(words, language);
});
