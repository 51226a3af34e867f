// Markup comes from the page's templates, and users' text only ever goes in as text.

import { formatNumber, t } from "./wording.js";

export const byId = (id) => document.getElementById(id);

export function setText(id, text) {
  byId(id).textContent = text;
}

export function show(id, isShown) {
  byId(id).hidden = !isShown;
}

/** A link that has nowhere to lead is hidden. */
export function linkTo(link, address) {
  link.hidden = !address;
  if (address) link.href = address;
}

/** A copy of a template with its slots filled. A slot that gets nothing is hidden. */
export function copy(template, slots = {}) {
  return fillSlots(byId(template).content.firstElementChild.cloneNode(true), slots);
}

export function fillSlots(element, slots) {
  for (const slot of element.querySelectorAll("[data-slot]")) {
    slot.textContent = slots[slot.dataset.slot] === false ? "" : (slots[slot.dataset.slot] ?? "");
    slot.hidden = slot.textContent === "";
  }
  return element;
}

export const slotOf = (element, name) => element.querySelector(`[data-slot="${name}"]`);
export const partOf = (element, name) => element.querySelector(`[data-part="${name}"]`);
export const actionOf = (element, name) => element.querySelector(`[data-action="${name}"]`);

export function fillList(list, names) {
  list.replaceChildren(...names.map((name) => copy("name-item", { name })));
  list.hidden = names.length === 0;
}

/** A sentence keeps the page's direction, even if it starts with a name in the other script. */
export function fillSentences(list, sentences) {
  list.replaceChildren(...sentences.map((message) => copy("problem", { message })));
  list.hidden = sentences.length === 0;
}

/** Show one of the page's steps, and hide the others. */
export function showStep(name, { focus = false } = {}) {
  for (const step of document.querySelectorAll("[data-step]")) {
    step.hidden = step.dataset.step !== name;
    if (focus && !step.hidden)
      [...step.querySelectorAll("h2")].find((h) => h.offsetParent)?.focus();
  }
}

export function announce(text) {
  setText("announcer", text);
}

/** Fill each `data-figure` inside `element` from the figure of that name. */
export function fillFigures(element, figures) {
  for (const figure of element.querySelectorAll("[data-figure]")) {
    figure.textContent = formatNumber(figures[figure.dataset.figure]);
  }
}

/** A list of problems' messages, inside a box that is hidden if there are none. */
export function fillProblems(box, problems) {
  const messages = problems.map((problem) => problem.message);
  fillSentences(box.querySelector("ul"), messages);
  box.hidden = problems.length === 0;
}

/** Ask before something that cannot be undone. Resolves to whether the answer was yes. */
export function confirmed(question) {
  const dialog = byId("confirmation");
  setText("confirmation-text", question);
  // Each question has buttons of its own, so that a double tap cannot answer the next one too.
  for (const old of dialog.querySelectorAll("button")) {
    const button = old.cloneNode(true);
    button.onclick = () => dialog.close(button.value);
    old.replaceWith(button);
  }
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((answer) => {
    dialog.onclose = () => answer(dialog.returnValue === "yes");
  });
}

/** A folded list with a count in its title, hidden when it is empty. */
export function fillFolded(id, key, lines, values = {}) {
  setText(`${id}-title`, t(key, { count: lines.length, ...values }));
  fillSentences(byId(id).querySelector("ul"), lines);
  show(id, lines.length > 0);
}
