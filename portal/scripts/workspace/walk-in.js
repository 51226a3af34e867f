// @ts-check
// At the gate: add someone who came without booking. They get a row in the workspace like any
// other, and the roster is not asked about them.

import { byId, confirmed, setText } from "../lib/dom.js";
import { fieldFailure, onSubmit } from "../lib/problems.js";
import { fold, usualDigits } from "../lib/text.js";
import { t } from "../lib/wording.js";
import { typedIn } from "./adding.js";

/** @type {(id: string) => HTMLInputElement} */
const input = (id) => /** @type {HTMLInputElement} */ (byId(id));
const section = /** @type {HTMLDetailsElement} */ (byId("walk-in"));

/**
 * @param {() => import("./workspace.js").Workspace} workspaceNow
 * @param {(id: string) => void} markCame
 */
export function offerWalkIns(workspaceNow, markCame) {
  // What was searched for in vain need not be typed again.
  byId("walk-in-title").addEventListener("click", () => {
    const typed = usualDigits(typedIn("filter"));
    if (!section.open && typed)
      input(/\d/.test(typed) ? "walk-in-id" : "walk-in-name").value = typed;
  });
  onSubmit("walk-in-form", async () => {
    const [workspace, id, typed] = [workspaceNow(), typedIn("walk-in-id"), typedIn("walk-in-name")];
    if (!typed) throw fieldFailure("walk-in-name", t("visits.needs_name"));
    if (!id) throw fieldFailure("walk-in-id", t("editor.needs_id"));
    const known = workspace.person(id);
    const [row, name] = [known?.id ?? id, known?.name || typed];
    if (fold(name) !== fold(typed) && !(await confirmed(t("visits.confirm_known", { id, name }))))
      return;
    if (!known || known.isRemoved) workspace.edit([{ row, field: "listed", value: true }]);
    if (!known?.name) workspace.edit([{ row, field: "name", value: name }]);
    input("filter").value = "";
    markCame(row);
    /** @type {HTMLFormElement} */ (byId("walk-in-form")).reset();
    section.open = false;
    setText("walked-in", t("visits.walked_in", { name }));
    byId("walked-in").focus();
  });
}
