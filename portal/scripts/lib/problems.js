// The error summary, and running an action so that whatever stops it ends up there.

import { Failure } from "./api.js";
import { byId, copy, setText, show, slotOf } from "./dom.js";
import { t } from "./wording.js";

/** A problem that the page itself finds in one of its fields. */
export function fieldFailure(field, message) {
  return new Failure([{ code: "field", message, field }]);
}

export function clearProblems() {
  show("problems", false);
  for (const field of document.querySelectorAll("[aria-invalid]")) {
    field.removeAttribute("aria-invalid");
  }
}

function showProblems(problems, title = t("site.problem")) {
  setText("problems-title", title);
  byId("problems-list").replaceChildren(...problems.map(problemItem));
  show("problems", true);
  byId("problems").focus();
}

function problemItem({ message, place, severity, field = place?.field }) {
  if (!field || !byId(field)) {
    const text = severity === "warning" ? t("site.also_note", { message }) : message;
    return copy("problem", { message: text });
  }
  const item = copy("problem", { link: message });
  slotOf(item, "link").href = `#${field}`;
  byId(field).setAttribute("aria-invalid", "true");
  byId(field).closest("details")?.setAttribute("open", "");
  return item;
}

/** Run an action once at a time. The button stays focusable while it waits. */
export async function attempt(button, action, title, { clears = true } = {}) {
  if (button.getAttribute("aria-disabled") === "true") return;
  // Only a control can wait: a whole region must not be announced as disabled.
  if (button.matches("button, select")) button.setAttribute("aria-disabled", "true");
  button.classList.add("busy");
  if (clears) clearProblems();
  try {
    await action();
  } catch (failure) {
    if (!(failure instanceof Failure)) {
      showProblems([{ message: t("site.page_fault") }]);
      throw failure;
    }
    showProblems(failure.problems, failure.isUncertain ? t("site.unconfirmed") : title);
  } finally {
    button.removeAttribute("aria-disabled");
    button.classList.remove("busy");
  }
}

/** For work that no click is waiting for. It leaves the summary alone, unless it fails. */
export function inBackground(action) {
  return attempt(document.createElement("span"), action, undefined, { clears: false });
}

export function onClick(id, action, title) {
  byId(id).addEventListener("click", () => attempt(byId(id), action, title));
}

export function onSubmit(id, action, title) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    attempt(byId(id).querySelector("[type=submit]"), action, title);
  });
}
