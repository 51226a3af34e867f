// @ts-check
// The page's short views. The one that is shown outlasts a reload, and Back returns to the last.

import { byId, showStep } from "../lib/dom.js";

/** @typedef {"list" | "programs" | "visits" | "messages"} View */

/** @type {(view: View) => void} */
let onShown = () => {};

/** @param {View} view */
function draw(view) {
  showStep("main");
  byId("views").dataset.shown = view;
  for (const tab of byId("view-tabs").querySelectorAll("button")) {
    tab.setAttribute("aria-current", String(tab.dataset.to === view));
  }
  onShown(view);
}

/** @param {View} view */
export function showView(view) {
  const isNew = !history.state?.step && view !== byId("views").dataset.shown;
  history[isNew ? "pushState" : "replaceState"]({ view }, "");
  draw(view);
  const part = byId("views").querySelector(`[data-view=${view}]`);
  part?.querySelector("h2")?.focus({ preventScroll: true });
  if (byId("views").getBoundingClientRect().top < 0 || isLow(part)) byId("views").scrollIntoView();
}

/** @param {string} step one of the page's other steps, from which Back returns to the views */
export function leaveViews(step) {
  history.pushState({ ...history.state, step }, "");
  showStep(step, { focus: true });
}

/** @param {Element | null} part */
const isLow = (part) => part && part.getBoundingClientRect().top > innerHeight * 0.6;

/**
 * Every control with `data-to` leads to that view.
 * @param {View} first
 * @param {(view: View) => void} listener
 */
export function startViews(first, listener) {
  onShown = listener;
  history.replaceState({ view: history.state?.view ?? first }, "");
  draw(history.state.view);
  addEventListener("popstate", ({ state }) => draw(state?.view ?? first));
  document.addEventListener("click", ({ target }) => {
    const view = target instanceof Element && target.closest("[data-to]")?.getAttribute("data-to");
    if (view) showView(/** @type {View} */ (view));
  });
}
