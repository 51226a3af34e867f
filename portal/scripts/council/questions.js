// @ts-check
// The council's own questions at registration.

import { get } from "../lib/api.js";
import { askIfRefused, postAsSeen } from "../lib/edits.js";
import { onSubmit } from "../lib/problems.js";
import { QuestionEditor } from "../lib/question-editor.js";
import { t } from "../lib/wording.js";
import { watch } from "./jobs.js";
import { sayDone } from "./outcomes.js";

/** @param {`council/seasons/${string}`} base */
export async function offerQuestions(base) {
  const [editor, stored] = [new QuestionEditor(), await get(`${base}/questions`)];
  editor.open(stored, stored.season.settings.languages ?? [], base);
  /** @param {{ isGuarded?: boolean }} guard */
  const send = ({ isGuarded }) =>
    postAsSeen(
      `${base}/questions`,
      { questions: editor.questions, show_earlier: !isGuarded },
      editor.seen,
    );
  onSubmit("questions", async () => {
    const question = t("asking.confirm_show");
    const saved = await askIfRefused(send, {
      guard: { isGuarded: true },
      codes: /^answers_were_private$/,
      question,
    });
    if (!saved) return;
    editor.saved(saved);
    sayDone(t("asking.saved"));
    if (saved.job) watch(saved.job, "questions-job");
  });
}
