// @ts-check
// The drawer in which a card opens.

import { byId, confirmed, show } from "../lib/dom.js";
import { clearProblems } from "../lib/problems.js";
import { t } from "../lib/wording.js";
import { dropDrafts, hasDrafts } from "./drafts.js";

function quieten() {
  clearProblems();
  show("done", false);
}

function takeOutcomesBack() {
  quieten();
  byId("content").before(byId("outcomes"));
}

/**
 * What an action in it has to say is shown inside, since the page is inert.
 * Closing it drops what was typed in it, and so asks first.
 * @param {HTMLDialogElement} drawer
 */
export function openDrawer(drawer) {
  if (drawer.open) return;
  const header = /** @type {HTMLElement} */ (drawer.querySelector("header"));
  const leave = async () => {
    if (hasDrafts(drawer) && !(await confirmed(t("card.confirm_discard")))) return;
    dropDrafts(drawer);
    closeDrawer(drawer);
  };
  quieten();
  header.after(byId("outcomes"));
  /** @type {HTMLElement} */ (header.querySelector("button")).onclick = leave;
  drawer.oncancel = (event) => {
    // A second Escape in a row cannot be held back.
    if (!event.cancelable) return takeOutcomesBack();
    event.preventDefault();
    leave();
  };
  drawer.showModal();
}

/** @param {HTMLDialogElement} drawer */
export function closeDrawer(drawer) {
  if (drawer.open) takeOutcomesBack();
  drawer.close();
}
