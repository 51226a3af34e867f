// Adding candidates who did not apply: one by id, or many pasted from a spreadsheet.

import { post } from "../lib/api.js";
import { byId, fillProblems, setText } from "../lib/dom.js";
import { fieldFailure } from "../lib/problems.js";
import { t } from "../lib/wording.js";
import { idKey, isNumber, populationsOf } from "./fields.js";

const editsOf = (row, values) =>
  Object.entries({ listed: true, ...values }).map(([field, value]) => ({ row, field, value }));

/** Without the marks of direction that come with a paste. */
export const typedIn = (field) =>
  byId(field)
    .value.replace(/\p{Cf}/gu, "")
    .trim();

/** Returns the new row's key. */
export function addTyped(workspace) {
  const [id, name, rank] = ["new-id", "new-name", "new-rank"].map(typedIn);
  if (!id) throw fieldFailure("new-id", t("editor.needs_id"));
  if (workspace.person(id)?.isRemoved === false) {
    throw fieldFailure("new-id", t("editor.id_twice", { id }));
  }
  if (!isNumber(rank)) throw fieldFailure("new-rank", t("editor.needs_rank"));
  workspace.edit(editsOf(id, name ? { name, rank } : { rank }));
  byId("add").reset();
  byId("new-id").focus();
  setText("outcome", t("editor.added", { name: name || id }));
  return idKey(id);
}

/** The server reads the paste, by the same rules as a workbook. Known ids are updated. */
export async function addPasted(workspace, base) {
  const text = byId("pasted").value;
  if (!text.trim()) throw fieldFailure("pasted", t("editor.needs_paste"));
  const own = populationsOf(workspace);
  const populations = Object.fromEntries(
    own.map(({ name, kind, attribute }) => [name, attribute ? "roster" : kind]),
  );
  const { rows, warnings } = await post(`${base}/pastes`, { text, populations });
  const added = rows.filter(({ id }) => !workspace.person(id)).length;
  const edits = rows.flatMap((row) => {
    const given = own.filter(({ name }) => Object.hasOwn(row.populations, name));
    const values = Object.fromEntries(
      given.map(({ name, field }) => [field, row.populations[name]]),
    );
    if (row.name) values.name = row.name;
    if (row.has_rank) values.rank = String(row.rank ?? "");
    return editsOf(row.id, values);
  });
  workspace.edit(edits);
  byId("paste").reset();
  setText("outcome", t("editor.pasted_rows", { added, updated: rows.length - added }));
  fillProblems(byId("paste-warnings"), warnings);
}
