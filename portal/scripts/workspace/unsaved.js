// Edits that the server has yet to store. They are kept on the device, so none is lost with the
// connection or the tab.
//
// An edit has a `row`, a `field`, a `value` and the values that its author has `seen` in the cell.
// One that met a colleague's has a `conflict`, with the `cell` as it is stored, or with the server's
// `refusal`. Those that give an applicant a row are marked `applied`.

import { onDevice } from "../lib/storage.js";
import { idKey } from "./fields.js";

const addressOf = ({ row, field }) => JSON.stringify([idKey(row), field]);

export class Unsaved {
  /** False if the browser refuses to keep them. */
  isKept = true;
  #slot;
  #byRow = new Map();

  constructor(slot) {
    this.#slot = slot;
    for (const edit of Object.values(onDevice.get(slot) ?? {}))
      this.#put({ ...edit, conflict: null });
  }

  get all() {
    return [...this.#byRow.values()].flatMap((edits) => [...edits.values()]);
  }

  ofRow(id) {
    return this.#byRow.get(idKey(id));
  }

  /** Another tab may keep its own edits in the same slot, so only these are touched. */
  update(changed, dropped = []) {
    const kept = onDevice.get(this.#slot) ?? {};
    for (const edit of dropped) {
      this.ofRow(edit.row)?.delete(edit.field);
      delete kept[addressOf(edit)];
    }
    for (const edit of changed) {
      this.#put(edit);
      kept[addressOf(edit)] = { ...edit, conflict: null };
    }
    this.isKept = onDevice.set(this.#slot, Object.keys(kept).length ? kept : null);
  }

  #put(edit) {
    if (!this.ofRow(edit.row)) this.#byRow.set(idKey(edit.row), new Map());
    this.ofRow(edit.row).set(edit.field, edit);
  }
}
