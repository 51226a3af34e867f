import { get } from "../lib/api.js";
import { byId, fillList, setText, show } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { fieldFailure, onSubmit } from "../lib/problems.js";
import { formatTime, programName, receiptOf, useSeason } from "../lib/season.js";
import { submit } from "../lib/submitting.js";
import { formatNumber, t } from "../lib/wording.js";
import { pickProgram } from "../program/picker.js";

let state;
let program;

function draw(id) {
  program = state.programs.find((one) => one.id === id);
  const { submission } = program;
  const time = submission && formatTime(submission.receipt.at);
  setText("program-name", programName(id));
  setText("deadline", formatTime(state.season.settings.deadline));
  setText("submitted-status", time ?? t("program.nothing_submitted"));
  show("upload", state.phase === "open");
  show("closed", state.phase !== "open");
  show("in-force", submission);
  byId("upload").reset();
  if (!submission) return;
  byId("own-receipt").replaceChildren(receiptOf(submission.receipt));
  for (const figure of document.querySelectorAll("[data-figure]")) {
    figure.textContent = formatNumber(submission[figure.dataset.figure]);
  }
  const warnings = submission.warnings.map((warning) => warning.message);
  fillList(byId("warnings-list"), warnings);
  show("warnings", warnings.length > 0);
}

async function send() {
  const [file] = byId("file").files;
  if (!file) throw fieldFailure("file", t("site.choose_file"));
  const target = program;
  const replaces = target.submission?.receipt.revision ?? 0;
  try {
    target.submission = await submit(`programs/${target.handle}`, file, replaces);
  } catch (failure) {
    if (failure.status === 409) state = await get("programs");
    if (!failure.isUncertain) draw(program.id);
    throw failure;
  }
  draw(program.id);
  byId("in-force-heading").focus();
}

start("staff", async () => {
  state = await get("programs");
  useSeason(state.season);
  await pickProgram(state.programs, draw);
  onSubmit("upload", send, t("program.not_accepted"));
});
