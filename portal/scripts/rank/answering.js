// @ts-check
// A program's questions, inside the dialog in which a candidate applies.

import { post } from "../lib/api.js";
import { byId, show } from "../lib/dom.js";
import { Form } from "../lib/form.js";
import { onDevice } from "../lib/storage.js";

/**
 * @param {Model<"OpenDays">} asking
 * @param {boolean} isOpen
 */
export function answering(asking, isOpen) {
  const where = { drafts: onDevice, key: asking.form, isOpen };
  const form = new Form(byId("applying-answers"), asking, where);
  show("applying-draft", form.isEdited);
  return {
    /** @type {(path: "candidate/applications", asked: Model<"NewApplication">) => Promise<unknown>} */
    async send(path, asked) {
      form.mark([]);
      const state = await post(path, { ...asked, answers: form.edits, seen: form.seen });
      form.dropDraft();
      return state;
    },
    /**
     * Returns whether the failure is about one of these questions.
     * @param {import("../lib/api.js").Failure} failure
     */
    pointAt({ problems }) {
      const first = form.mark(problems);
      first?.focus();
      first?.scrollIntoView({ block: "center" });
      return Boolean(first);
    },
  };
}
