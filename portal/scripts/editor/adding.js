// Getting candidates into the draft: one by id, or many pasted from a spreadsheet.

import { post } from "../lib/api.js";
import { byId, fillProblems, setText } from "../lib/dom.js";
import { fieldFailure } from "../lib/problems.js";
import { t } from "../lib/wording.js";
import { attributeOf, cellsOf, idKey, isRank } from "./draft.js";

/** Returns the new row. */
export function addTyped(draft) {
  const [id, name, rank] = ["new-id", "new-name", "new-rank"].map((field) =>
    byId(field)
      .value.replace(/\p{Cf}/gu, "")
      .trim(),
  );
  if (!id) throw fieldFailure("new-id", t("editor.needs_id"));
  if (draft.rows.some((row) => idKey(row.id) === idKey(id))) {
    throw fieldFailure("new-id", t("editor.id_twice", { id }));
  }
  if (!isRank(rank))
    throw fieldFailure("new-rank", t("editor.bad_rank", { who: name || id, rank }));
  const row = { id, name, rank, cells: {} };
  draft.rows.push(row);
  byId("add").reset();
  byId("new-id").focus();
  setText("outcome", t("editor.added", { name: name || id }));
  return row;
}

/** Whoever has applied gets a row with no rank, so that nobody need type their id. */
export function addApplicants(draft, applicants) {
  const known = new Set(draft.rows.map((row) => idKey(row.id)));
  const others = applicants.filter(({ id }) => !known.has(idKey(id)));
  for (const { id, name } of others) {
    draft.rows.push({ id, name: name ?? "", rank: "", cells: {}, isAdded: true });
  }
}

/** The device keeps no applicant on whom nobody has worked, since they may cancel or be erased. */
export function withoutUntouched(draft) {
  const isTouched = (row) => !row.isAdded || row.rank !== "" || Object.keys(row.cells).length > 0;
  return { ...draft, rows: draft.rows.filter(isTouched) };
}

/** The server reads the paste, by the same rules as a workbook. Known ids are updated. */
export async function addPasted(draft, base) {
  const text = byId("pasted").value;
  if (!text.trim()) throw fieldFailure("pasted", t("editor.needs_paste"));
  const kinds = draft.populations.map((population) => [
    population.name,
    attributeOf(population) ? "roster" : population.kind,
  ]);
  const populations = Object.fromEntries(kinds);
  const { rows, warnings } = await post(`${base}/pastes`, { text, populations });
  const known = new Map(draft.rows.map((row) => [idKey(row.id), row]));
  let added = 0;
  for (const pasted of rows) {
    const row = known.get(idKey(pasted.id)) ?? {
      id: pasted.id,
      name: "",
      rank: "",
      cells: {},
    };
    if (!known.has(idKey(row.id))) {
      draft.rows.push(row);
      added += 1;
    }
    row.name = pasted.name ?? row.name;
    if (pasted.has_rank) row.rank = String(pasted.rank ?? "");
    Object.assign(row.cells, cellsOf(draft, pasted.populations));
  }
  byId("paste").reset();
  setText("outcome", t("editor.pasted_rows", { added, updated: rows.length - added }));
  fillProblems(byId("paste-warnings"), warnings);
}
