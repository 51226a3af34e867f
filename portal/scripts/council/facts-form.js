// @ts-check
// The facts by which candidates filter programs. Rows come and go, so the draft is the whole form.

import { actionOf, byId, confirmed, copy, partOf, show } from "../lib/dom.js";
import { askIfRefused, postAsSeen } from "../lib/edits.js";
import { fieldFailure, onClick, onSubmit } from "../lib/problems.js";
import { currentSeason, useSeason } from "../lib/season.js";
import { inTab } from "../lib/storage.js";
import { t } from "../lib/wording.js";
import { fillText, firstField, readText } from "./fields.js";
import { sayDone } from "./outcomes.js";

/** @typedef {{ id: string, label?: unknown, options?: Row[] }} Row A fact, or one of its options. */

const newId = () => crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
/** @type {(list: Element) => HTMLElement[]} */
const rowsIn = (list) => /** @type {HTMLElement[]} */ ([...list.children]);
/** @type {(fact: Row, option?: Row) => string} */
const fieldOf = (fact, option) => `label:${fact.id}:${option?.id ?? ""}`;

/** @type {(list: Element, template: string, own: Row, field: string) => HTMLElement} */
function addRow(list, template, own, field) {
  const row = copy(template);
  Object.assign(row.dataset, { id: own.id, field });
  for (const input of row.querySelectorAll("input")) input.id = `${field}-${input.lang}`;
  list.append(row);
  fillText(field, own.label);
  actionOf(row, "remove").addEventListener("click", () => {
    const next = list.parentElement?.querySelector(":scope > button") ?? byId("add-fact");
    row.remove();
    /** @type {HTMLElement} */ (next).focus();
    list.dispatchEvent(new Event("input", { bubbles: true }));
  });
  return row;
}

/** @param {Row} fact */
function addFact(fact) {
  const row = addRow(byId("fact-rows"), "fact-row", fact, fieldOf(fact));
  const add = (/** @type {Row} */ option) =>
    addRow(partOf(row, "options"), "option-row", option, fieldOf(fact, option));
  for (const option of fact.options ?? []) add(option);
  actionOf(row, "add-option").onclick = () => add({ id: newId() }).querySelector("input")?.focus();
  return row;
}

/** @returns {Row[]} */
function readForm() {
  /** @type {(row: HTMLElement) => Row} */
  const read = ({ dataset }) => ({ id: dataset.id ?? "", label: readText(dataset.field) });
  return rowsIn(byId("fact-rows")).map((row) => ({
    ...read(row),
    options: rowsIn(partOf(row, "options")).map(read),
  }));
}

/** Without the rows that were left blank. */
function completed() {
  const facts = readForm()
    .map((fact) => ({ ...fact, options: fact.options?.filter(({ label }) => label) ?? [] }))
    .filter(({ label, options }) => label || options.length > 0);
  for (const fact of facts) {
    const field = firstField(fieldOf(fact));
    if (!fact.label) throw fieldFailure(field, t("page.needs_label"));
    if (fact.options.length === 0) throw fieldFailure(field, t("page.needs_option"));
  }
  return facts;
}

/** @param {string} base */
export function offerFacts(base) {
  const key = `draft:${base}/facts`;
  /** @type {{ facts: Row[] }} */
  let seen;

  /** @param {{ facts: Row[], seen: typeof seen } | null} draft */
  function fill(draft) {
    inTab.set(key, draft);
    seen = draft?.seen ?? { facts: currentSeason().facts };
    byId("fact-rows").replaceChildren();
    for (const fact of (draft ?? seen).facts) addFact(fact);
    show("facts-draft", draft);
    if (draft) byId("facts-details").setAttribute("open", "");
  }

  fill(inTab.get(key));
  byId("facts-form").oninput = () => inTab.set(key, { facts: readForm(), seen });
  onClick("add-fact", () => {
    const row = addFact({ id: newId(), options: [{ id: newId() }, { id: newId() }] });
    row.querySelector("input")?.focus();
  });
  onClick("discard-facts", async () => {
    if (await confirmed(t("card.confirm_discard_draft"))) fill(null);
  });
  onSubmit("facts-form", async () => {
    const facts = completed();
    const send = (/** @type {object} */ guard) =>
      postAsSeen(`${base}/facts`, { facts, discard: true, ...guard }, seen);
    const question = t("page.confirm_discard");
    const guarded = { guard: { discard: false }, codes: /^facts_in_use$/, question };
    const saved = await askIfRefused(send, guarded);
    if (!saved) return;
    useSeason(saved.season);
    fill(null);
    sayDone(t("council.saved"));
  });
}
