import { addApplicants, addPasted, addTyped, withoutUntouched } from "../editor/adding.js";
import { draftOf, faultsOf, reportOf } from "../editor/draft.js";
import { Populations } from "../editor/populations.js";
import { Table } from "../editor/table.js";
import { Failure, save } from "../lib/api.js";
import { byId, setText, show, showStep } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { onClick, onSubmit } from "../lib/problems.js";
import { formatTime, receiptOf } from "../lib/season.js";
import { onDevice } from "../lib/storage.js";
import { t } from "../lib/wording.js";
import { Desk } from "../program/desk.js";
import { Review } from "../program/review.js";

const ROUTES = ["report", "applicants"];

const desk = new Desk();
const table = new Table(desk, () => keep());
let populations;
// `startedFrom` is the receipt code of the report on which the draft is based.
let work = { draft: null, startedFrom: null };
let isDraft = false;
let isKept = true;

const slot = (name) => `${name}:${desk.program.handle}`;
const toKeep = () => ({ ...work, draft: withoutUntouched(work.draft) });
const asFile = (name) => new File([JSON.stringify(reportOf(work.draft, desk.program.id))], name);

function keep() {
  isDraft = true;
  isKept = onDevice.set(slot("draft"), toKeep());
  drawStatus();
}

function drawStatus() {
  const isBehind = work.startedFrom !== desk.code;
  const time = desk.code && formatTime(desk.program.submission.receipt.at);
  const kept = isKept ? t("editor.draft") : t("editor.draft_not_kept");
  const status = isBehind ? t("editor.behind", { time }) : kept;
  setText("draft-text", isDraft ? status : t("editor.no_draft"));
  setText("set-aside", t(isBehind ? "editor.load_theirs" : "editor.set_aside"));
  byId("draft-status").classList.toggle("warning", isDraft);
  byId("set-aside").disabled = !isDraft;
  show("aside-status", onDevice.get(slot("aside")) !== null);
  show("check", desk.isOpen);
}

function open({ report, applicants }) {
  const saved = onDevice.get(slot("draft"));
  work = saved ?? { draft: draftOf(report), startedFrom: desk.code };
  isDraft = saved !== null;
  addApplicants(work.draft, applicants);
  populations ??= new Populations(desk.state, (hasOtherColumns) => {
    keep();
    if (hasOtherColumns) table.draw();
  });
  byId("capacity").value = work.draft.capacity;
  setText("outcome", "");
  populations.draw(work.draft);
  table.open(work.draft, report?.promises ?? []);
  drawStatus();
  showStep("start");
}

/** Set the draft aside, and go on from `next` or else from the report in force. */
async function swapDraft(next) {
  const current = await desk.turnTo(desk.program.id, ROUTES);
  if (!onDevice.set(slot("aside"), isDraft ? toKeep() : null)) save(asFile(""), "draft.json");
  onDevice.set(slot("draft"), next);
  open(current);
  showStep("start", { focus: true });
}

async function check(review) {
  const faults = faultsOf(work.draft);
  const firstRow = faults.find((fault) => fault.row)?.row;
  if (firstRow) table.list(firstRow);
  for (const fault of faults.filter(({ row }) => row)) {
    fault.field = byId(`row-rank-${encodeURIComponent(fault.row.id)}`)?.id;
  }
  if (faults.length) throw new Failure(faults);
  await review.open(asFile(""), work.startedFrom).finally(drawStatus);
}

async function submitted() {
  onDevice.set(slot("draft"), null);
  work.startedFrom = desk.code;
  isDraft = false;
  drawStatus();
  byId("own-receipt").replaceChildren(receiptOf(desk.program.submission.receipt));
  showStep("receipt", { focus: true });
}

start("staff", async () => {
  const review = new Review(desk, submitted);
  await desk.start(open, ROUTES);
  byId("capacity").addEventListener("input", ({ target }) => {
    work.draft.capacity = target.value;
    keep();
  });
  onSubmit("add", () => {
    table.list(addTyped(work.draft));
    keep();
  });
  onSubmit("paste", async () => {
    await addPasted(work.draft, desk.base);
    table.list();
    keep();
  });
  onClick("check", () => check(review));
  onClick("edit-again", () => showStep("start", { focus: true }));
  onClick("set-aside", () => swapDraft(null));
  onClick("restore", () => swapDraft(onDevice.get(slot("aside"))));
  onClick("download-draft", () => save(asFile(""), `${desk.program.id}.json`));
  addEventListener("beforeunload", (event) => {
    if (isDraft && !isKept) event.preventDefault();
  });
});
