// The optional questions after the result.

import { post } from "../lib/api.js";
import { byId, show } from "../lib/dom.js";
import { fieldFailure, onSubmit } from "../lib/problems.js";
import { t } from "../lib/wording.js";

export function offerSurvey() {
  show("survey", true);
  onSubmit("survey-form", async () => {
    const answers = Object.fromEntries(new FormData(byId("survey-form")));
    if (Object.keys(answers).length === 0) {
      throw fieldFailure(byId("survey-form").querySelector("input").id, t("survey.needs_answer"));
    }
    await post("candidate/aftermarket/survey", answers);
    show("survey", false);
    show("survey-thanks", true);
    byId("survey-thanks").focus();
  });
}
