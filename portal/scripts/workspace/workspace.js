// One program's workspace: what the server holds, under this device's unsaved edits. It saves by
// itself, fetches the colleagues' edits, and fires "change" whenever there is something to redraw.

import { Failure, get, post } from "../lib/api.js";
import { t } from "../lib/wording.js";
import { idKey, isPrivate, PLAN } from "./fields.js";
import { Unsaved } from "./unsaved.js";

const TYPING_PAUSE = 500;
const SOON = 3_000;
const AT_LEISURE = 60_000;
const EDITS_AT_ONCE = 1_000;
const LETTERS_AT_ONCE = 200_000;

const byKey = (pairs) => new Map(pairs.map(([id, value]) => [idKey(id), value]));

export class Workspace extends EventTarget {
  /** The server's last answer, and why the last request failed, if it did. */
  contents;
  failure = null;
  /** Whether the report's cells were edited since the workspace was last fetched. */
  hasNewEdits = false;
  /** Only the workspace that is on the screen asks for news. */
  isShown = true;
  #base;
  #edition;
  #stored;
  #facts;
  #unsaved;
  #turns = Promise.resolve();
  #timer;
  #wait = SOON;

  constructor(base, answer) {
    super();
    this.#base = base;
    this.#unsaved = new Unsaved(`edits:${base}:${answer.contents.author}`);
    this.#take(answer);
    this.#later(this.unsaved.length ? 0 : SOON);
    for (const event of ["online", "visibilitychange"])
      addEventListener(event, () => this.#later(0));
  }

  get unsaved() {
    return this.#unsaved.all;
  }

  get isKept() {
    return this.#unsaved.isKept;
  }

  /** Everyone with a row, removed ones too, and the applicants who have none yet. */
  get people() {
    const ids = [
      ...this.unsaved.map((edit) => edit.row),
      ...this.contents.applicants.map(({ id }) => id),
      ...[...this.#stored.values()].map(({ id }) => id),
    ];
    const known = byKey(ids.map((id) => [id, id]));
    known.delete(PLAN);
    return [...known].map(([key, id]) => this.#person(key, id)).filter(Boolean);
  }

  person(id) {
    return this.#person(idKey(id), id);
  }

  /** The field of this colleague's own score or note. */
  own(kind) {
    return `${kind}-${this.contents.author}`;
  }

  fields(id) {
    const stored = Object.keys(this.#stored.get(idKey(id))?.cells ?? {});
    return [...new Set([...stored, ...(this.#unsaved.ofRow(id)?.keys() ?? [])])];
  }

  /** As it is stored, with who changed it and when. */
  cell(id, field) {
    return this.#stored.get(idKey(id))?.cells[field] ?? { value: null };
  }

  value(id, field) {
    return (this.#unsaved.ofRow(id)?.get(field) ?? this.cell(id, field)).value;
  }

  isConflicted(id, field) {
    return Boolean(this.#unsaved.ofRow(id)?.get(field)?.conflict);
  }

  /** Each edit has a `row`, a `field` and a `value`, and may say what its author was `shown`. */
  edit(edits) {
    const made = [...this.#rowsFor(edits), ...edits].map(
      ({ row, field, value, shown, applied = false }) => {
        const isNew = !this.#stored.has(idKey(row)) || shown === undefined;
        const seen = [isNew ? this.cell(row, field).value : shown];
        const earlier = this.#unsaved.ofRow(row)?.get(field) ?? { row, field, seen, applied };
        // Whoever corrects a refused value tries again.
        const conflict = earlier.conflict?.refusal ? null : earlier.conflict;
        return { ...earlier, conflict, value: value === "" ? null : value };
      },
    );
    this.#unsaved.update(made);
    this.hasNewEdits ||= edits.some(({ field }) => !isPrivate(field));
    this.#changed();
    this.#later(TYPING_PAUSE, false);
  }

  /** Settle a conflict by sending the edit again, or by dropping it. */
  settle(edit, keepsOwn) {
    const { row, field, value, conflict } = edit;
    this.#unsaved.update([], [edit]);
    if (keepsOwn) this.edit([{ row, field, value, shown: conflict.cell?.value }]);
    else this.#changed();
  }

  /** Save and fetch now. One request runs at a time, so no older answer can follow a newer one. */
  sync(fetches = true) {
    const turn = this.#turns.then(async () => {
      try {
        await this.#save();
        if (fetches) await this.#fetch();
        this.failure = null;
      } catch (failure) {
        this.failure = failure;
        throw failure;
      } finally {
        this.#changed();
      }
    });
    this.#turns = turn.catch(() => {});
    return turn;
  }

  /** For whatever the server makes of the workspace: it must hold all that the screen shows. */
  async requireSaved() {
    await this.sync();
    if (this.unsaved.some((edit) => edit.conflict)) {
      throw new Failure([{ field: "conflicts", message: t("editor.settle_first") }]);
    }
  }

  #person(key, id) {
    const facts = this.#facts;
    const [applicant, listed] = [facts.applicants.get(key), this.value(id, "listed")];
    if (listed === null && !applicant) return null;
    return {
      key,
      id,
      applicant,
      name: this.value(id, "name") ?? applicant?.name ?? "",
      isRemoved: listed === false,
      hasLeft: !applicant && Boolean(this.#stored.get(key)?.applied),
      told: facts.told.get(key),
      submittedRank: facts.submitted.get(key),
      isPromised: facts.promises.has(key),
      isMisnamed: facts.misnamed.has(key),
    };
  }

  /** The first edit of someone who has no row gives them one, with the name that they applied by. */
  #rowsFor(edits) {
    const ids = new Set(edits.map(({ row }) => row).filter((id) => id !== PLAN));
    return [...ids]
      .filter((id) => this.value(id, "listed") === null)
      .flatMap((row) => {
        const applicant = this.#facts.applicants.get(idKey(row));
        return [
          { row, field: "listed", value: true, applied: Boolean(applicant) },
          { row, field: "name", value: applicant?.name ?? null, applied: true },
        ];
      })
      .filter(({ value }) => value !== null);
  }

  #take({ edition, contents, update }) {
    this.#edition = edition;
    if (update) {
      for (const row of update.rows) this.#stored.set(idKey(row.id), row);
      this.contents = { ...this.contents, ...update, rows: [...this.#stored.values()] };
    }
    if (!contents) return;
    this.contents = contents;
    this.#stored = byKey(contents.rows.map((row) => [row.id, row]));
    const marks = (ids) => new Set(ids.map(idKey));
    this.#facts = {
      applicants: byKey(contents.applicants.map((own) => [own.id, own])),
      told: byKey(Object.entries(contents.told)),
      submitted: byKey(Object.entries(contents.submitted)),
      promises: marks(contents.promises),
      misnamed: marks(contents.misnamed),
    };
  }

  async #fetch() {
    const answer = await get(`${this.#base}/workspace?since=${this.#edition}`);
    this.#wait = answer.contents || answer.update ? SOON : Math.min(this.#wait * 1.5, AT_LEISURE);
    this.#take(answer);
    this.hasNewEdits = this.unsaved.some(({ field }) => !isPrivate(field));
    this.dispatchEvent(new Event("fetch"));
  }

  #nextBatch() {
    let letters = 0;
    return this.unsaved
      .filter((edit) => !edit.conflict)
      .sort((a, b) => (b.field === "listed") - (a.field === "listed"))
      .slice(0, EDITS_AT_ONCE)
      .filter((edit, at) => {
        letters += JSON.stringify(edit).length;
        return at === 0 || letters < LETTERS_AT_ONCE;
      });
  }

  async #save() {
    for (let batch = this.#nextBatch(); batch.length; batch = this.#nextBatch()) {
      // If the answer is lost, the cell may hold what was sent. That is no colleague's value.
      const sent = batch.map((edit) => ({
        ...edit,
        seen: [...new Set([...edit.seen, edit.value])],
      }));
      this.#unsaved.update(sent);
      await this.#send(sent);
    }
  }

  /** An edit that the server refuses is set apart, so that it cannot hold up the others. */
  async #send(sent) {
    const edits = sent.map(({ conflict: _, ...edit }) => edit);
    try {
      this.#accept(sent, await post(`${this.#base}/workspace/edits`, { edits }));
    } catch (failure) {
      if (!(failure.status === 422 || failure.code === "workspace_full")) throw failure;
      const half = Math.ceil(sent.length / 2);
      if (sent.length > 1)
        for (const part of [sent.slice(0, half), sent.slice(half)]) await this.#send(part);
      else
        this.#unsaved.update([
          { ...this.#latest(sent[0]), conflict: { refusal: failure.message } },
        ]);
    }
  }

  #latest({ row, field }) {
    return this.#unsaved.ofRow(row).get(field);
  }

  #accept(sent, { at, conflicts }) {
    const [changed, done] = [[], []];
    for (const { row, field, value } of sent) {
      const conflict = conflicts.find((own) => own.row === row && own.field === field);
      const cell = conflict ? conflict.cell : { value, by: this.contents.author, at };
      if (cell && !this.#stored.has(idKey(row)))
        this.#stored.set(idKey(row), { id: row, cells: {} });
      if (cell) this.#stored.get(idKey(row)).cells[field] = cell;
      else this.#stored.delete(idKey(row));
      const latest = this.#latest({ row, field });
      if (conflict && !cell && latest.applied) done.push(latest);
      else if (conflict) changed.push({ ...latest, conflict });
      else if (latest.value === value) done.push(latest);
      else changed.push({ ...latest, seen: [value] });
    }
    this.#unsaved.update(changed, done);
  }

  #later(delay, fetches = true) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(async () => {
      await this.sync(fetches && this.isShown && !document.hidden).catch((failure) => {
        if (!(failure instanceof Failure)) throw failure;
      });
      const isWaiting = this.unsaved.some((edit) => !edit.conflict);
      if (isWaiting && !this.failure) this.#later(TYPING_PAUSE, false);
      else this.#later(isWaiting || !fetches ? SOON : this.#wait);
    }, delay);
  }

  #changed() {
    this.dispatchEvent(new Event("change"));
  }
}
