// @ts-check
// The council writes its home page and its questions and answers, each beside its preview.

import { dropDrafts, keepDraft } from "../council/drafts.js";
import { sayDone } from "../council/outcomes.js";
import { startCouncil } from "../council/shell.js";
import { Failure, get, post } from "../lib/api.js";
import { byId, copy, partOf, show } from "../lib/dom.js";
import { guardTyping, hasEdits, postAsSeen } from "../lib/edits.js";
import { onSubmit } from "../lib/problems.js";
import { partsOf } from "../lib/prose.js";
import { currentSeason, useSeason } from "../lib/season.js";
import { inLanguage, t } from "../lib/wording.js";

/** @typedef {"home" | "questions"} Page */
/** @typedef {`council/seasons/${string}`} Base */

const TYPING_PAUSE = 500;

/** @param {Page} page */
const fieldsOf = (page) => [...byId(page).querySelectorAll("textarea")];

/** @type {(page: Page) => Record<string, string>} */
function read(page) {
  const texts = fieldsOf(page).map(({ lang, value }) => [lang, value.trim()]);
  return Object.fromEntries(texts.filter(([, text]) => text));
}

/** @type {(base: Base, page: Page, field: HTMLTextAreaElement) => Promise<Node[]>} */
async function previewOf(base, page, { value: text, lang, dir }) {
  if (!text.trim()) {
    const isWritten = Object.keys(read(page)).length > 0;
    return [copy("preview-note", { text: t(isWritten ? "writing.falls_back" : "writing.usual") })];
  }
  try {
    const { sections } = await post(`${base}/own-pages/preview`, { text });
    const { title, opening, cards } = partsOf(page, sections);
    const untitled = page === "home" && inLanguage(currentSeason().settings.title);
    const shown = Object.assign(copy("previewed", { title: title ?? untitled }), { lang, dir });
    partOf(shown, "opening").append(...opening);
    for (const card of cards) card.toggleAttribute("open", page === "questions");
    shown.append(...cards);
    return [shown];
  } catch (failure) {
    if (!(failure instanceof Failure)) throw failure;
    return failure.problems.map(({ message }) => copy("preview-fault", { text: message }));
  }
}

/** @type {(base: Base, page: Page) => Promise<unknown>} */
function preview(base, page) {
  const draw = async (/** @type {HTMLTextAreaElement} */ field) => {
    const text = field.value;
    show(`${field.id}-usual`, !text.trim());
    const nodes = await previewOf(base, page, field);
    // A slow answer must not replace that of a later text.
    if (text === field.value) byId(`${field.id}-preview`).replaceChildren(...nodes);
  };
  return Promise.all(fieldsOf(page).map(draw));
}

/** @type {(base: Base, page: Page, stored: Model<"WrittenPages">) => Promise<unknown>} */
function offer(base, page, stored) {
  const form = byId(page);
  /** @type {Record<string, Record<string, string>>} */
  let seen;
  let timer = 0;

  /** @param {Model<"WrittenPages">} latest */
  function fill({ written }) {
    seen = { [page]: written[page] ?? {} };
    for (const field of fieldsOf(page)) field.value = seen[page][field.lang] ?? "";
  }

  function previewSoon() {
    clearTimeout(timer);
    timer = setTimeout(() => preview(base, page), TYPING_PAUSE);
  }

  fill(stored);
  keepDraft(form, `${base}/own-pages/${page}`);
  guardTyping(() => hasEdits(seen[page], read(page)) || hasEdits(read(page), seen[page]));
  for (const event of ["input", "change"]) form.addEventListener(event, previewSoon);
  for (const field of fieldsOf(page)) {
    byId(`${field.id}-usual`).onclick = () => {
      if (!field.value.trim()) field.value = stored.usual[page]?.[field.lang] ?? "";
      field.dispatchEvent(new Event("input", { bubbles: true }));
      field.focus();
    };
  }
  onSubmit(page, async () => {
    const sent = read(page);
    const saved = await postAsSeen(`${base}/own-pages`, { [page]: sent }, seen);
    const typedSince = fieldsOf(page)
      .filter(({ lang, value }) => value.trim() !== (sent[lang] ?? ""))
      .map((field) => ({ field, value: field.value }));
    fill(saved);
    dropDrafts(form);
    for (const { field, value } of typedSince) field.value = value;
    form.dispatchEvent(new Event("input"));
    sayDone(t("council.saved"));
  });
  return preview(base, page);
}

startCouncil(async (/** @type {{ base: Base, id: string, member: any }} */ shown) => {
  const stored = await get(`${shown.base}/own-pages`);
  useSeason(stored.season);
  const pages = /** @type {Page[]} */ (["home", "questions"]);
  for (const page of pages) show(`${page}-public`, shown.id === shown.member.current);
  await Promise.all(pages.map((page) => offer(shown.base, page, stored)));
});
