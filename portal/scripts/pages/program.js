import { download, get } from "../lib/api.js";
import { byId, copy, fillProblems, setText, show, showStep } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { attempt, inBackground, onClick, onSubmit } from "../lib/problems.js";
import { formatTime, receiptOf } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { desk } from "../program/desk.js";
import { chosenReport } from "../program/files.js";
import { drawReport, Review } from "../program/review.js";

let codeSeen;

function draw() {
  const { submission } = desk.program;
  codeSeen = desk.code;
  show("ways", desk.isOpen);
  show("in-force", submission);
  byId("versions").open = false;
  showStep("start");
  for (const id of ["unsubmitted", "applied"]) show(id, false);
  if (desk.isOpen) inBackground(() => countApplicants(desk.base));
  if (!submission) return;
  if (desk.isOpen) inBackground(() => warnOfUnsubmitted(desk.base));
  byId("own-receipt").replaceChildren(receiptOf(submission.receipt));
  drawReport(byId("in-force"), submission);
  setText("warnings-title", t("site.warnings", { count: submission.warnings.length }));
  fillProblems(byId("warnings"), submission.warnings);
}

async function countApplicants(base) {
  const { applicants: count } = await get(`${base}/days`);
  if (base !== desk.base) return;
  setText("applied", t("program.applied", { count }));
  show("applied", count > 0);
}

async function warnOfUnsubmitted(base) {
  const { changes } = await get(`${base}/workspace/unsubmitted`);
  if (base === desk.base) show("unsubmitted", changes.length > 0);
}

const fetchReport = (suffix, query = "") =>
  download(`${desk.base}/report.${suffix}${query}`, `${desk.program.id}.${suffix}`);

async function listVersions() {
  const { versions } = await get(`${desk.base}/versions`);
  const items = versions.map(({ receipt, file_name: file, revision, by }) => {
    const item = copy("version", { time: formatTime(receipt.at, { seconds: true }), file, by });
    item.querySelector("button").addEventListener("click", ({ currentTarget }) => {
      attempt(currentTarget, () => fetchReport("xlsx", `?revision=${revision}`));
    });
    return item;
  });
  byId("version-list").replaceChildren(...items);
}

start("staff", async () => {
  const review = new Review(desk, () => {
    draw();
    showStep("start", { focus: true });
  });
  // The report that counts may have changed during the review.
  byId("back").addEventListener("click", () => desk.code !== codeSeen && draw());
  await desk.start(draw);
  onSubmit(
    "upload",
    async () => review.open(await chosenReport(byId("file")), codeSeen),
    t("program.not_accepted"),
  );
  onClick("download-workbook", () => fetchReport("xlsx"));
  onClick("download-json", () => fetchReport("json"));
  onClick("download-blank", () => fetchReport("xlsx", "?blank"));
  byId("versions").addEventListener("toggle", ({ currentTarget }) => {
    if (currentTarget.open) attempt(byId("version-list"), listVersions);
  });
});
