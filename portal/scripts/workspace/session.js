// What the pages that edit a workspace share: the one that is open, whether it is saved, and the
// conflicts that await a choice. The markup is in parts/saving.html.

import { actionOf, byId, copy, show } from "../lib/dom.js";
import { guardTyping } from "../lib/edits.js";
import { formatDay } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { authorName, fieldName, PLAN, valueInWords } from "./fields.js";
import { Workspace } from "./workspace.js";

export class Session {
  workspace;
  #desk;
  #onChange;
  #opened = new Map();
  #conflicts = "";

  constructor(desk, onChange) {
    this.#desk = desk;
    this.#onChange = onChange;
    const isAtRisk = (workspace) => workspace.unsaved.length && !workspace.isKept;
    guardTyping(() => [...this.#opened.values()].some(isAtRisk));
  }

  /** Show the workspace of the desk's program. One that was left goes on saving its edits. */
  open(answer) {
    const { base } = this.#desk;
    if (this.workspace) this.workspace.isShown = false;
    const isKnown = this.#opened.has(base);
    if (!isKnown) this.#opened.set(base, this.#watched(new Workspace(base, answer)));
    const workspace = Object.assign(this.#opened.get(base), { isShown: true });
    this.workspace = workspace;
    this.#drawSaving();
    if (isKnown) workspace.sync().catch(() => {});
  }

  #watched(workspace) {
    workspace.addEventListener("fetch", () => {
      if (workspace.isShown) this.#desk.accept(workspace.contents.submission);
    });
    workspace.addEventListener("change", () => {
      if (!workspace.isShown) return;
      this.#drawSaving();
      this.#onChange();
    });
    return workspace;
  }

  #drawSaving() {
    const { unsaved, failure, isKept } = this.workspace;
    const conflicts = unsaved.filter((edit) => edit.conflict);
    const count = unsaved.filter((edit) => !(edit.conflict || edit.applied)).length;
    const isShutOut = [401, 403].includes(failure?.status);
    const fate = isShutOut ? "link_gone" : isKept ? "kept_here" : "not_kept";
    const kept = count || isShutOut ? t(`editor.${fate}`, { count }) : "";
    const reason = failure?.isUncertain ? t("editor.offline") : failure?.message;
    const trouble = failure ? [reason, kept].join(" ") : "";
    const state =
      unsaved.length === 0
        ? "saved"
        : failure || conflicts.length === unsaved.length
          ? "not_saved"
          : "saving";
    // An open card covers the page, and so has its own copy of both.
    for (const sign of document.querySelectorAll(".saving")) {
      sign.textContent = t(`editor.${state}`);
      sign.dataset.state = state;
    }
    for (const notice of document.querySelectorAll("[data-trouble]")) {
      if (notice.textContent !== trouble) notice.textContent = trouble;
      notice.hidden = !trouble;
    }
    show("conflicts", conflicts.length > 0);
    if (this.#conflicts === JSON.stringify(conflicts)) return;
    this.#conflicts = JSON.stringify(conflicts);
    byId("conflict-list").replaceChildren(...conflicts.map((edit) => this.#conflictItem(edit)));
  }

  #conflictItem(edit) {
    const { workspace } = this;
    const { row, field, value, conflict } = edit;
    const name = fieldName(row, field, (own) => workspace.value(PLAN, own));
    const who = workspace.person(row)?.name || row;
    const { cell } = conflict;
    const theirs = cell && {
      name: cell.at ? authorName(cell.by) : t("editor.the_report"),
      value: valueInWords(field, cell.value),
    };
    const item = copy("conflict-item", {
      what: row === PLAN ? name : t("editor.cell", { field: name, who }),
      theirs: conflict.refusal ?? (theirs ? t("editor.their_value", theirs) : t("editor.row_gone")),
      time: cell?.at && `(${formatDay(cell.at)})`,
      mine: t("editor.my_value", { value: valueInWords(field, value) }),
    });
    if (!cell) actionOf(item, "theirs").textContent = t("editor.drop_mine");
    // A person who was erased must not come back with an edit that waited on a device.
    actionOf(item, "mine").hidden = !(cell || conflict.refusal);
    for (const choice of ["theirs", "mine"]) {
      actionOf(item, choice).addEventListener("click", () => {
        workspace.settle(edit, choice === "mine");
        byId(byId("conflicts").hidden ? "saving" : "conflicts").focus({ preventScroll: true });
      });
    }
    return item;
  }
}
