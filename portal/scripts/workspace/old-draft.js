// Take over a draft that version 0.1.0 kept on this device, or one that it had set aside.

import { byId, confirmed, show } from "../lib/dom.js";
import { onDevice } from "../lib/storage.js";
import { t } from "../lib/wording.js";
import { asChanges } from "./changes.js";
import { idKey, newKey, PLAN, populationsOf } from "./fields.js";

function planEdits(workspace, draft, keys) {
  const values = { capacity: draft.capacity };
  const known = populationsOf(workspace);
  for (const { key: old, name, kind, gender, min, max, overrides } of draft.populations) {
    const same = known.find(
      (own) => own.name === name.trim() && ![...keys.values()].includes(own.key),
    );
    const key = same?.key ?? newKey();
    keys.set(old, key);
    for (const [part, value] of Object.entries({ kind, name, gender, min, max }))
      values[`${part}-${key}`] = value;
    for (const ending of same?.exceptions ?? []) values[`exception-${ending}`] = null;
    for (const own of overrides) {
      const isSame = (ending) => workspace.value(PLAN, `value-${ending}`) === own.value;
      const ending = same?.exceptions.find(isSame) ?? `${key}-${newKey()}`;
      for (const [part, value] of Object.entries({ exception: true, ...own }))
        values[`${part}-${ending}`] = value;
    }
  }
  for (const { key } of known) if (![...keys.values()].includes(key)) values[`kind-${key}`] = null;
  return Object.entries(values).map(([field, value]) => ({ row: PLAN, field, value }));
}

function changesOf(workspace, { draft }) {
  const keys = new Map();
  const edits = planEdits(workspace, draft, keys);
  for (const { id, name, rank, cells } of draft.rows) {
    const memberships = [...keys].map(([old, key]) => [`in-${key}`, cells[old]]);
    const values = [
      ["listed", true],
      ["rank", rank],
      ...(name ? [["name", name]] : []),
      ...memberships,
    ];
    edits.push(...values.map(([field, value]) => ({ row: id, field, value })));
  }
  const kept = new Set(draft.rows.map(({ id }) => idKey(id)));
  const others = workspace.people.filter(({ key }) => !kept.has(key));
  edits.push(...others.map(({ id }) => ({ row: id, field: "rank", value: null })));
  return asChanges(workspace, edits);
}

/** It is taken over unasked only if that cannot undo anyone's work. */
export function offerOldDraft(desk, workspace, changes) {
  const slots = ["draft", "aside"].map((name) => `${name}:${desk.program.handle}`);
  const again = () => offerOldDraft(desk, workspace, changes);
  const slot = slots.find((own) => onDevice.get(own)?.draft);
  show("old-draft", slot);
  if (!slot) return;
  const saved = onDevice.get(slot);
  // The draft is let go only once its edits are safe, on the server or on this device.
  const letGo = async () => {
    if (!workspace.isKept) await workspace.sync();
    onDevice.set(slot, null);
    again();
  };
  const isEdited = ({ cells }) => Object.values(cells).some((cell) => cell.at);
  const isUntouched = !workspace.contents.rows.some(isEdited) && workspace.unsaved.length === 0;
  if (slot === slots[0] && isUntouched && saved.startedFrom === desk.code) {
    workspace.edit(changesOf(workspace, saved));
    letGo();
    return;
  }
  byId("see-old-draft").onclick = () =>
    changes.show(workspace, "draft", changesOf(workspace, saved), { onApplied: letGo });
  byId("drop-old-draft").onclick = async () =>
    (await confirmed(t("editor.confirm_drop"))) && letGo();
}
