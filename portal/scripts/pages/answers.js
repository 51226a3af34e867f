// @ts-check

import { Failure, get } from "../lib/api.js";
import { byId, show } from "../lib/dom.js";
import { postAsSeen } from "../lib/edits.js";
import { Form } from "../lib/form.js";
import { start } from "../lib/page.js";
import { onSubmit } from "../lib/problems.js";
import { useSeason } from "../lib/season.js";
import { onDevice } from "../lib/storage.js";

/** @type {Form} */
let form;

/** @param {Model<"OwnAnswers">} own */
function draw(own) {
  const { can_answer: isOpen, questions } = own;
  useSeason(own.season, own.acting);
  form = new Form(byId("answers"), own, { drafts: onDevice, key: own.handle, isOpen });
  show("none", questions.length === 0);
  show("answering", questions.length > 0);
  for (const id of ["open", "save"]) show(id, isOpen);
  show("closed", !isOpen);
  show("draft", form.isEdited);
}

async function save() {
  show("saved", false);
  try {
    const own = await postAsSeen("candidate/answers", { answers: form.edits }, form.seen);
    form.dropDraft();
    draw(own);
  } catch (failure) {
    // The questions may have changed since the page was opened.
    if (failure instanceof Failure && failure.status === 422) {
      draw(await get("candidate/answers"));
      form.mark(failure.problems);
    }
    throw failure;
  }
  show("saved", true);
  byId("saved").focus();
}

start("candidate", async () => {
  draw(await get("candidate/answers"));
  onSubmit("answering", save);
  byId("answering").addEventListener("input", () => show("saved", false));
});
