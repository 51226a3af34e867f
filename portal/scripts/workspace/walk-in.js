// @ts-check
// At the gate: add someone who came without booking. They get a row in the workspace like any
// other, and the roster is not asked about them.

import { byId, confirmed, setText } from "../lib/dom.js";
import { fieldFailure, onSubmit } from "../lib/problems.js";
import { currentSeason } from "../lib/season.js";
import { fold, usualDigits } from "../lib/text.js";
import { t } from "../lib/wording.js";
import { typedIn } from "./adding.js";
import { idKey } from "./fields.js";

/** @type {(id: string) => HTMLInputElement} */
const input = (id) => /** @type {HTMLInputElement} */ (byId(id));
const section = /** @type {HTMLDetailsElement} */ (byId("walk-in"));

/**
 * The gate is the last chance to ask them for it again. A passport may well fail the check.
 * @param {string} id
 */
function looksMistyped(id) {
  if (!currentSeason().settings.israeli_ids) return false;
  const digits = idKey(id);
  if (!/^\d{5,9}$/.test(digits)) return true;
  const terms = [...digits.padStart(9, "0")].map((digit, at) => Number(digit) * (1 + (at % 2)));
  return terms.reduce((sum, term) => sum + (term > 9 ? term - 9 : term), 0) % 10 !== 0;
}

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
    if (!known && looksMistyped(id) && !(await confirmed(t("visits.confirm_id", { id })))) return;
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
