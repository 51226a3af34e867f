// @ts-check

import { byId, show } from "../lib/dom.js";
import { postAsSeen } from "../lib/edits.js";
import { start } from "../lib/page.js";
import { onSubmit } from "../lib/problems.js";
import { QuestionEditor } from "../lib/question-editor.js";
import { desk } from "../program/desk.js";

const editor = new QuestionEditor();

/** @param {Model<"OwnQuestions">} stored */
function open(stored) {
  const { season, is_director: isDirector } = desk.state;
  editor.open(stored, season.settings.languages, desk.base);
  show("off", !season.settings.applications);
  show("only-director", !isDirector);
  show("saved", false);
  byId("directing").toggleAttribute("disabled", !isDirector);
}

byId("questions").addEventListener("edit", () => show("saved", false));
onSubmit("questions", async () => {
  const { base } = desk;
  const stored = await postAsSeen(
    `${base}/questions`,
    { questions: editor.questions },
    editor.seen,
  );
  if (base !== desk.base) return;
  editor.saved(stored);
  show("saved", true);
  byId("saved").focus();
});
start("staff", () => desk.start(open, ["questions"]));
