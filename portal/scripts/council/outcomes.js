// @ts-check
// Saying what an action has done.

import { byId, setText, show } from "../lib/dom.js";
import { inTab } from "../lib/storage.js";
import { t } from "../lib/wording.js";

/**
 * @param {string} text
 * @param {{ message: string }[]} [warnings] What else happened, or did not.
 */
export function sayDone(text, warnings = []) {
  setText("done", [text, ...warnings.map(({ message }) => message)].join(" "));
  byId("done").classList.toggle("warning", warnings.length > 0);
  show("done", true);
  byId("done").focus();
}

/**
 * For an action after which a page is loaded, which would wipe its outcome off the screen.
 * @param {string} text
 */
export const sayOnNextPage = (text) => inTab.set("outcome", text);

export function sayWhatWasLeft() {
  const text = inTab.get("outcome");
  inTab.set("outcome", null);
  if (text) sayDone(text);
}

/**
 * @param {string} text
 * @param {string} link
 */
export function showLink(text, link) {
  const field = /** @type {HTMLInputElement} */ (byId("link-value"));
  const dialog = /** @type {HTMLDialogElement} */ (byId("link-dialog"));
  setText("link-text", text);
  field.value = link;
  byId("link-open").setAttribute("href", link);
  setText("link-copy", t("card.copy"));
  show("link-copy", navigator.clipboard);
  byId("link-copy").onclick = () =>
    navigator.clipboard.writeText(link).then(() => setText("link-copy", t("card.copied")));
  byId("link-close").onclick = () => dialog.close();
  dialog.showModal();
  field.select();
}
