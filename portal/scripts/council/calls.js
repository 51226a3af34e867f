// @ts-check
// The notes of calls: on a candidate's card, and in the table of candidates.

import { post } from "../lib/api.js";
import { actionOf, byId, confirmed, copy, show } from "../lib/dom.js";
import { attempt, onSubmit } from "../lib/problems.js";
import { formatDay } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { dropDrafts, keepDraft } from "./drafts.js";
import { sayDone } from "./outcomes.js";
import { callsChanged } from "./people.js";
import { anyOption, option } from "./tables.js";

/** @typedef {Model<"FoundCandidate">} Row */

export const lastCallColumn = () => ({
  label: t("council.last_call"),
  look: "unbroken",
  /** @param {Row} row */
  order: ({ last_call: last }) => last && Date.parse(last.at),
  /** @param {Row} row */
  text: ({ last_call: last }) => last && formatDay(last.at),
});

export const callsFilter = () => ({
  label: t("council.calls"),
  options: [
    anyOption(),
    option("not_called", t("council.not_called"), (/** @type {Row} */ row) => !row.last_call),
    option("called", t("council.called"), (/** @type {Row} */ row) => Boolean(row.last_call)),
  ],
});

export class CallNotes {
  #base;
  #handle = "";
  /** @type {string | null} */
  #name = null;

  /** @param {`council/seasons/${string}`} base */
  constructor(base) {
    this.#base = base;
    onSubmit("call", () => this.#note());
  }

  /** @param {Model<"CandidateCard">} candidate */
  open({ handle, name, calls }) {
    [this.#handle, this.#name] = [handle, name];
    this.#clearForm();
    this.#draw(calls);
  }

  /** It then shows this candidate's draft, if there is one. */
  #clearForm() {
    /** @type {HTMLFormElement} */ (byId("call")).reset();
    keepDraft(byId("call"), `${this.#base}/candidates/${this.#handle}/calls`);
  }

  async #note() {
    const handle = this.#handle;
    const { calls } = await post(`${this.#base}/candidates/${handle}/calls`, {
      text: /** @type {HTMLTextAreaElement} */ (byId("call-text")).value,
      shared: /** @type {HTMLInputElement} */ (byId("call-shared")).checked,
      name: this.#name,
    });
    callsChanged();
    if (handle !== this.#handle) return;
    dropDrafts(byId("call"));
    this.#clearForm();
    this.#draw(calls);
    sayDone(t("council.call_noted"));
  }

  /** @param {Model<"NotedCall">} call */
  async #remove({ id, by, at }) {
    const handle = this.#handle;
    const question = t("council.confirm_remove_call", { name: by, time: formatDay(at) });
    if (!(await confirmed(question))) return;
    const { calls } = await post(`${this.#base}/candidates/${handle}/calls/${id}/remove`);
    callsChanged();
    if (handle !== this.#handle) return;
    this.#draw(calls);
    sayDone(t("council.call_removed"));
  }

  /** @param {Model<"NotedCall">[]} calls */
  #draw(calls) {
    const items = calls.map((call) => {
      const item = copy("noted-call", {
        by: call.by,
        time: formatDay(call.at),
        text: call.text,
        private: !call.is_shared && call.text !== "" && t("council.call_private"),
      });
      const button = actionOf(item, "remove");
      button.hidden = !call.can_remove;
      button.addEventListener("click", () => attempt(button, () => this.#remove(call)));
      return item;
    });
    byId("call-list").replaceChildren(...items);
    show("no-calls", calls.length === 0);
  }
}
