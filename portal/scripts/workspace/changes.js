// Many changes at once are shown before they are made: from a workbook, from the scores, from an
// old draft, or back to the submitted report.
//
// A change has a `row`, a `field`, a `value`, and the cell as it is `now`, and may say `why`. One about
// which the server has a `doubt` starts unticked.

import {
  byId,
  confirmed,
  copy,
  fillSentences,
  fillSlots,
  setText,
  show,
  showStep,
} from "../lib/dom.js";
import { fieldFailure, onClick } from "../lib/problems.js";
import { Table } from "../lib/table.js";
import { personName } from "../lib/text.js";
import { t } from "../lib/wording.js";
import { changedBy } from "./controls.js";
import { fieldName, PLAN, valueInWords } from "./fields.js";

/** The edits that would change anything, as changes. */
export function asChanges(workspace, edits) {
  return edits
    .map((edit) => ({ ...edit, value: edit.value === "" ? null : (edit.value ?? null) }))
    .filter(({ row, field, value }) => workspace.value(row, field) !== value)
    .map((edit) => ({ ...edit, now: workspace.cell(edit.row, edit.field) }));
}

/** Going back to the submitted report, each line still reads from that report to the workspace. */
function grouped(workspace, changes, isUndoing) {
  const coming = new Map(changes.map(({ row, field, value }) => [`${row} ${field}`, value]));
  const latest = (row, field) => coming.get(`${row} ${field}`) ?? workspace.value(row, field);
  const groups = new Map();
  for (const change of changes) {
    const { row, field, value, now, doubt = null } = change;
    const key = JSON.stringify([row, row === PLAN && field.split("-")[1], doubt]);
    const name =
      row === PLAN
        ? t("editor.seats_and_populations")
        : workspace.person(row)?.name || latest(row, "name") || "";
    if (!groups.has(key))
      groups.set(key, { key, id: row, name, doubt, changes: [], lines: [], cells: [] });
    const said = {
      field: fieldName(row, field, (own) => latest(PLAN, own)),
      before: valueInWords(field, now.value),
      after: valueInWords(field, value),
    };
    const group = groups.get(key);
    group.changes.push(change);
    const words = field === "listed" ? "row_added" : "change";
    group.lines.push(t(`editor.${words}${isUndoing ? "_since" : ""}`, said));
    if (change.why) group.lines.push(change.why);
    if (now.at) group.cells.push(now);
  }
  // What needs a decision comes first.
  return [...groups.values()].sort((a, b) => Boolean(b.doubt) - Boolean(a.doubt));
}

function doubtsInWords(groups) {
  const doubts = groups.map(({ doubt }) => doubt).filter(Boolean);
  return [...new Set(doubts)].map((doubt) =>
    t(`editor.unticked_${doubt}`, { count: doubts.filter((own) => own === doubt).length }),
  );
}

export class Changes {
  #table = new Table(byId("change-table"), {
    keyOf: ({ key }) => key,
    nameOf: personName,
    keepsOrder: true,
  });
  #workspace;
  #onApplied;
  #isUndoing;

  constructor(onDone) {
    this.#table.setColumns([
      {
        label: t("editor.who_changes"),
        text: ({ name, id }) => `${name} ${id}`,
        make: () => copy("change-owner"),
        fill: (box, { name, id }) => fillSlots(box, { name: name || id, id: name && id }),
      },
      {
        label: t("editor.what_changes"),
        look: "roomiest",
        text: ({ lines }) => lines.join(" "),
        make: () => copy("change-lines"),
        fill: (box, { lines, doubt, cells }) => {
          const by = cells.length > 0 && changedBy(cells.at(-1), "editor.last_change");
          fillSlots(box, { doubt: doubt && t(`editor.doubt_${doubt}`), by });
          fillSentences(box.querySelector("ul"), lines);
        },
      },
    ]);
    onClick("apply", async () => {
      const { selected } = this.#table;
      const count = selected.length;
      if (this.#isUndoing && !count) throw fieldFailure("change-table", t("editor.choose_rows"));
      if (this.#isUndoing && !(await confirmed(t("editor.confirm_revert", { count })))) return;
      const changes = selected.flatMap((group) => group.changes);
      this.#workspace.edit(changes.map((change) => ({ ...change, shown: change.now.value })));
      this.#onApplied();
      onDone(count);
    });
  }

  /** `kind` names the heading and the text. With `changes` null, there is only a file's account. */
  show(workspace, kind, changes, { warnings = [], onApplied = () => {} } = {}) {
    this.#workspace = workspace;
    this.#onApplied = onApplied;
    const isUndoing = kind === "submitted";
    this.#isUndoing = isUndoing;
    setText("apply", t(isUndoing ? "editor.revert" : "editor.apply"));
    byId("apply").classList.toggle("secondary", isUndoing);
    show("check-changes", isUndoing && !byId("check").hidden);
    setText("changes-title", t(`editor.changes_${kind}`));
    setText("changes-text", t(`editor.changes_${kind}_text`));
    show("how-read", kind === "file");
    const groups = grouped(workspace, changes ?? [], isUndoing);
    this.#table.setRows([]);
    this.#table.setRows(groups);
    this.#table.select(groups.filter(({ doubt }) => !doubt && !isUndoing));
    const sentences = [...doubtsInWords(groups), ...warnings];
    fillSentences(byId("changes-warnings").firstElementChild, sentences);
    show("changes-warnings", sentences.length > 0);
    show("no-changes", changes?.length === 0);
    for (const id of ["change-table", "apply"]) show(id, groups.length > 0);
    if (byId("changes").hidden) showStep("changes", { focus: true });
  }
}

/** A long list of changes comes in several answers. `ask` gets how many have come. */
export async function allChanges(ask) {
  const first = await ask(0);
  for (let more = first; more.changes.length && first.changes.length < more.total; ) {
    more = await ask(first.changes.length);
    first.changes = first.changes.concat(more.changes);
  }
  return first;
}
