// @ts-check
// What is typed into a form outlives a redraw, a visit to another page and a reload, until it is
// saved or dropped. It can hold personal details, so it is kept for this tab alone.

import { actionOf, confirmed, copy } from "../lib/dom.js";
import { inTab } from "../lib/storage.js";
import { t } from "../lib/wording.js";

/** @typedef {HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement} Field */
/** @typedef {string | boolean} Value */
/** @typedef {Record<string, { typed: Value, over: Value }>} Draft By the field's name. */

const FIELDS = "input:not([type=file]), textarea, select";
const MOST_QUOTED = 200;

/** @type {WeakMap<Element, { subject: string, filled: WeakMap<Field, Value> }>} */
const forms = new WeakMap();
/** @type {Map<string, Draft | null>} For a browser that refuses to store them. */
const unstored = new Map();
/** @type {{ subject: string, field: Field } | undefined} */
let latest;

/** @type {(form: Element) => Field[]} */
const fieldsOf = (form) => /** @type {Field[]} */ ([...form.querySelectorAll(FIELDS)]);
/** @type {(field: Field) => string} */
const nameOf = (field) => field.name || field.id;
/** @type {(field: Field) => "checked" | "value"} */
const stateOf = (field) => (field.type === "checkbox" ? "checked" : "value");
/** @type {(field: Field) => Value} */
const read = (field) => Reflect.get(field, stateOf(field));
/** @type {(field: Field, value: Value) => boolean} */
const write = (field, value) => Reflect.set(field, stateOf(field), value);

/** @type {(subject: string) => Draft} */
const draftOf = (subject) => unstored.get(subject) ?? inTab.get(`draft:${subject}`) ?? {};

/** @type {(subject: string, draft: Draft) => void} */
function store(subject, draft) {
  const kept = Object.keys(draft).length > 0 ? draft : null;
  unstored.set(subject, inTab.set(`draft:${subject}`, kept) ? null : draft);
}

/**
 * Call this whenever the page has filled the form, or has added fields to it. It puts back what
 * was typed about this `subject`, and keeps what is typed from now on.
 * @param {HTMLElement} form
 * @param {string} subject
 */
export function keepDraft(form, subject) {
  const [known, draft] = [forms.get(form), draftOf(subject)];
  const filled = known?.subject === subject ? known.filled : new WeakMap();
  if (!known) watch(form);
  else if (known.subject !== subject) removeNotes(form);
  forms.set(form, { subject, filled });
  for (const field of fieldsOf(form)) {
    const own = draft[nameOf(field)];
    if (filled.has(field) && own?.typed === read(field)) continue;
    filled.set(field, read(field));
    if (own?.typed === read(field)) delete draft[nameOf(field)];
    else if (own) putBack(form, field, own);
  }
  store(subject, draft);
  if (Object.keys(draft).length === 0) removeNotes(form);
  resumeTyping(form, subject);
}

/** @param {HTMLElement} form */
function watch(form) {
  form.addEventListener("input", () => noteTyping(form));
  form.addEventListener("focusin", ({ target }) => {
    const [field, kept] = [fieldsOf(form).find((own) => own === target), forms.get(form)];
    latest = field && kept && { subject: kept.subject, field };
  });
}

/**
 * Keep the form as it is now. Typing does so by itself, but a script that writes in it must ask.
 * @param {HTMLElement} form
 */
export function noteTyping(form) {
  const kept = forms.get(form);
  if (!kept) return;
  const draft = draftOf(kept.subject);
  for (const field of fieldsOf(form)) {
    const [typed, over = typed] = [read(field), kept.filled.get(field)];
    if (typed === over) delete draft[nameOf(field)];
    else draft[nameOf(field)] = { typed, over };
  }
  store(kept.subject, draft);
}

/** @type {(root: HTMLElement) => HTMLElement[]} */
const formsIn = (root) => [root, ...root.querySelectorAll("form")].filter((own) => forms.has(own));

/** @param {HTMLElement} root A form, or something that holds forms. */
export const hasDrafts = (root) =>
  formsIn(root).some((form) => Object.keys(draftOf(forms.get(form)?.subject ?? "")).length > 0);

/**
 * For what has been saved, or is not wanted. The fields stay as they are.
 * @param {HTMLElement} root A form, or something that holds forms.
 */
export function dropDrafts(root) {
  for (const form of formsIn(root)) {
    const { subject = "", filled } = forms.get(form) ?? {};
    store(subject, {});
    for (const field of fieldsOf(form)) filled?.set(field, read(field));
    removeNotes(form);
  }
}

/**
 * Text that comes back must not look saved, nor hide what a colleague has saved meanwhile.
 * @type {(form: HTMLElement, field: Field, own: Draft[string]) => void}
 */
function putBack(form, field, { typed, over }) {
  const options = field instanceof HTMLSelectElement ? [...field.options] : null;
  if (options?.every(({ value, disabled }) => disabled || value !== typed)) return;
  const place = field.closest(".field") ?? field;
  if (over !== read(field)) {
    const now = options?.find(({ selected }) => selected)?.text ?? inWords(field);
    place.querySelector(".draft-note")?.remove();
    place.append(copy("draft-clash", { text: t("card.changed_meanwhile", { now }) }));
  }
  write(field, typed);
  field.closest("details")?.setAttribute("open", "");
  if (actionOf(form, "discard")) return;
  form.prepend(copy("draft-note"));
  actionOf(form, "discard").addEventListener("click", () => discard(form));
}

/** @type {(field: Field) => string} */
function inWords({ type, value }) {
  if (type === "datetime-local") return value.replace("T", " ") || "–";
  return value.length > MOST_QUOTED ? `${value.slice(0, MOST_QUOTED)}…` : value || "–";
}

/** @param {HTMLElement} form */
async function discard(form) {
  if (!(await confirmed(t("card.confirm_discard_draft")))) return;
  const fields = fieldsOf(form);
  for (const field of fields) write(field, forms.get(form)?.filled.get(field) ?? read(field));
  dropDrafts(form);
  form.dispatchEvent(new Event("change"));
  fields[0].focus();
}

/** @param {HTMLElement} form */
function removeNotes(form) {
  for (const note of form.querySelectorAll(".draft-note")) note.remove();
}

/**
 * A list can be drawn again under the hands of whoever is about to type in it.
 * @type {(form: HTMLElement, subject: string) => void}
 */
function resumeTyping(form, subject) {
  if (latest?.subject !== subject || latest.field.isConnected) return;
  const name = nameOf(latest.field);
  const field = fieldsOf(form).find((own) => nameOf(own) === name);
  if (field && document.activeElement === document.body) field.focus({ preventScroll: true });
  latest = field && { subject, field };
}
