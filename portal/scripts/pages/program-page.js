// @ts-check

import { dropDrafts, keepDraft, noteTyping } from "../council/drafts.js";
import { fillText, readText } from "../council/fields.js";
import { get } from "../lib/api.js";
import { byId, copy, setText, show } from "../lib/dom.js";
import { editedSince, postAsSeen } from "../lib/edits.js";
import { start } from "../lib/page.js";
import { drawPageEdits } from "../lib/page-edits.js";
import { onSubmit } from "../lib/problems.js";
import { addressOf } from "../lib/program-pages.js";
import { programName, useSeason } from "../lib/season.js";
import { inLanguage } from "../lib/wording.js";
import { drawPictures, offerPictures } from "../program/page-pictures.js";
import { pickProgram } from "../program/picker.js";

const TEXTS = /** @type {const} */ (["description", "place", "contact"]);

const form = byId("page-form");
const input = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (byId(id));
/** @type {(fact: { id: string }, option: { id: string }) => string} */
const boxId = (fact, option) => `fact:${fact.id}:${option.id}`;

/** @type {{ path: `programs/${string}/page`, own: Model<"OwnPage">, filled: object }} */
let opened;

/** @param {Model<"OwnPage">["facts"]} facts */
function readForm(facts) {
  const chosen = facts.map((fact) => {
    const ticked = fact.options.filter((option) => input(boxId(fact, option)).checked);
    return [fact.id, ticked.map(({ id }) => id)];
  });
  return {
    ...Object.fromEntries(TEXTS.map((name) => [name, readText(name)])),
    link: input("link").value.trim() || null,
    facts: Object.fromEntries(chosen),
  };
}

/** @type {(fact: Model<"OwnPage">["facts"][number], chosen: string[]) => HTMLElement} */
function choiceOf(fact, chosen) {
  const group = copy("fact-choice", { label: inLanguage(fact.label) });
  for (const option of fact.options) {
    const box = copy("fact-option", { label: inLanguage(option.label) });
    const state = { id: boxId(fact, option), checked: chosen.includes(option.id) };
    Object.assign(box.querySelector("input"), state);
    group.lastElementChild.append(box);
  }
  return group;
}

/** @type {(path: typeof opened.path, own: Model<"OwnPage">) => void} */
function fill(path, own) {
  const { page, facts, edits } = own;
  for (const name of TEXTS) fillText(name, page[name]);
  input("link").value = page.link ?? "";
  byId("fact-choices").replaceChildren(...facts.map((fact) => choiceOf(fact, page.facts[fact.id])));
  show("facts", facts.length > 0);
  show("page-saved", false);
  opened = { path, own, filled: readForm(facts) };
  keepDraft(form, path);
  drawPictures(path, page);
  drawPageEdits(edits);
}

/** Each field's state, by its id. */
function typing() {
  const fields = /** @type {HTMLInputElement[]} */ ([...form.querySelectorAll("input, textarea")]);
  return Object.fromEntries(fields.map(({ id, value, checked }) => [id, { value, checked }]));
}

async function save() {
  const [{ path, own, filled }, sent] = [opened, typing()];
  const saved = await postAsSeen(path, editedSince(filled, readForm(own.facts)), own.page);
  if (opened.path !== path) return; // another program was picked meanwhile
  const typedSince = Object.entries(editedSince(sent, typing()));
  dropDrafts(form);
  fill(path, saved);
  for (const [id, state] of typedSince) Object.assign(byId(id) ?? {}, state);
  noteTyping(form);
  if (typedSince.length > 0) return;
  show("page-saved", true);
  byId("page-saved").focus();
}

start("staff", async () => {
  const { season, acting, programs, is_director: isDirector } = await get("programs");
  useSeason(season, acting);
  show("only-director", !isDirector);
  show("directing", isDirector);
  await pickProgram(programs, async (/** @type {string} */ id) => {
    const handle = programs.find((own) => own.id === id)?.handle;
    fill(`programs/${handle}/page`, await get(`programs/${handle}/page`));
    setText("program-name", programName(id));
    byId("view-page").setAttribute("href", addressOf(id));
  });
  form.addEventListener("input", () => show("page-saved", false));
  onSubmit("page-form", save);
  offerPictures();
});
