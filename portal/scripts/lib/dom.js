// Markup comes from the page's templates, and users' text only ever goes in as text.

export const byId = (id) => document.getElementById(id);

export function setText(id, text) {
  byId(id).textContent = text;
}

export function show(id, isShown) {
  byId(id).hidden = !isShown;
}

/** A copy of a template with its slots filled. A slot that gets nothing is hidden. */
export function copy(template, slots = {}) {
  const element = byId(template).content.firstElementChild.cloneNode(true);
  for (const slot of element.querySelectorAll("[data-slot]")) {
    slot.textContent = slots[slot.dataset.slot] ?? "";
    slot.hidden = slot.textContent === "";
  }
  return element;
}

export const slotOf = (element, name) => element.querySelector(`[data-slot="${name}"]`);
export const actionOf = (element, name) => element.querySelector(`[data-action="${name}"]`);

export function fillList(list, names) {
  list.replaceChildren(...names.map((name) => copy("name-item", { name })));
  list.hidden = names.length === 0;
}

/** Show one of the page's steps, and hide the others. */
export function showStep(name, { focus = false } = {}) {
  for (const step of document.querySelectorAll("[data-step]")) {
    step.hidden = step.dataset.step !== name;
    if (focus && !step.hidden) step.querySelector("h2").focus();
  }
}

export function announce(text) {
  setText("announcer", text);
}
