// The step before submitting, for an upload and the workspace alike: advice, a preview, and submit.

import { AccountView } from "../lib/account.js";
import { download, post } from "../lib/api.js";
import { balanceTable } from "../lib/balance.js";
import {
  byId,
  fillFigures,
  fillFolded,
  fillProblems,
  partOf,
  setText,
  show,
  showStep,
} from "../lib/dom.js";
import { fieldFailure, onClick } from "../lib/problems.js";
import { formatTime } from "../lib/season.js";
import { ownSubmission, submit, upload } from "../lib/submitting.js";
import { t } from "../lib/wording.js";

function drawPreview({ top_rank: rank, unseen, group, left_out: leftOut, lucky, balance }) {
  const named = ({ id, name, rank }) => t("program.person", { name: name ?? "", id, rank });
  const reasons = leftOut.map((person) => person.reason);
  fillFolded("left-out", "program.left_out", reasons, { rank });
  fillFolded("lucky", "program.lucky", lucky.map(named), { rank });
  fillFolded("preview-group", "program.group", group.map(named));
  setText("all-in", t("program.all_in", { rank }));
  show("all-in", leftOut.length === 0 && group.length > 0 && unseen === 0);
  setText("unseen", t("program.unseen", { count: unseen }));
  show("unseen", unseen > 0);
  byId("preview-balance").replaceChildren(balance.length ? balanceTable(balance) : "");
}

/** A report's figures, and its rule if it has one. */
export function drawReport(box, report) {
  fillFigures(box, report);
  Object.assign(partOf(box, "rule"), { hidden: !report.rule }).lastElementChild.textContent =
    report.rule;
}

/** The figures, the advice and the preview of a checked report. */
export function drawFindings(checked) {
  drawReport(byId("findings"), checked);
  fillProblems(byId("advice"), checked.warnings);
  show("no-advice", checked.warnings.length === 0);
  drawPreview(checked.preview);
}

export class Review {
  #desk;
  #file;
  #program;
  #startedFrom;
  #onSubmitted;
  #isNew;
  #undoesNewer;
  // What was last sent, and the receipt code of this page's own report whose answer was lost.
  #sent;
  #ownCode;
  // The workspace has no spreadsheet to account for.
  #account = byId("review").contains(byId("account"))
    ? new AccountView((checked) => this.#draw(checked))
    : null;

  constructor(desk, onSubmitted) {
    this.#desk = desk;
    this.#onSubmitted = onSubmitted;
    onClick("submit", () => this.#submit(), t("program.not_accepted"));
    onClick("back", () => showStep("start", { focus: true }));
    onClick("download-theirs", () =>
      download(`${desk.base}/report.xlsx`, `${desk.program.id}.xlsx`),
    );
  }

  /** `startedFrom` is the receipt code of the report that the author knows they are replacing. */
  async open(file, startedFrom) {
    const { base, program } = this.#desk;
    const ticket = await upload(base, file);
    const check = async (readAs) => {
      const checked = await post(`${base}/checks`, { ticket, read_as: readAs });
      await this.#desk.refresh();
      await this.#recogniseOwn();
      return checked;
    };
    this.#begin(file, program, startedFrom);
    await this.#account.open(check);
  }

  /** For the workspace's report, which the server has made and checked. */
  openChecked(file, checked, startedFrom) {
    this.#begin(file, this.#desk.program, startedFrom);
    this.#draw(checked);
  }

  #begin(file, program, startedFrom) {
    this.#file = file;
    this.#program = program.id;
    this.#startedFrom = startedFrom;
    this.#isNew = true;
  }

  /** With null, the file is being read again, or cannot be used as it is read. */
  #draw(checked) {
    if (this.#desk.program.id !== this.#program) return;
    const isShown = this.#account?.isShown;
    if (this.#account) show("how-read", isShown);
    for (const part of document.querySelectorAll("[data-accepted]")) {
      part.toggleAttribute("inert", !checked);
    }
    if (!checked) {
      // The form for another file stays in view, with the account under it.
      if (this.#isNew) show("review", isShown);
      byId("review").classList.toggle("refused", this.#isNew);
      return;
    }
    drawFindings(checked);
    this.#undoesNewer = checked.undoes_newer;
    this.#drawConflict();
    byId("review").classList.remove("refused");
    if (this.#isNew) showStep("review", { focus: true });
    this.#isNew = false;
  }

  /** Whether the report that counts is one that the author has not seen. */
  get #isConflict() {
    return this.#undoesNewer || ![this.#startedFrom, this.#ownCode].includes(this.#desk.code);
  }

  #drawConflict() {
    byId("replace").checked = false;
    show("conflict", this.#isConflict);
    if (!this.#isConflict) return;
    const time = formatTime(this.#desk.program.submission.receipt.at);
    setText("conflict-text", t(`program.${this.#undoesNewer ? "outdated" : "conflict"}`, { time }));
  }

  /** Resolves to whether the report that counts is this page's own, whose answer was lost. */
  async #recogniseOwn() {
    const { base, code, program } = this.#desk;
    const own = await ownSubmission(base, program.submission?.revision ?? 0);
    if (own) this.#ownCode = own.receipt.code;
    return own?.receipt.code === code;
  }

  async #submit(mayRetry = true) {
    const desk = this.#desk;
    const readAs = this.#account?.readAs;
    const identity = readAs ?? this.#file;
    if ((await this.#recogniseOwn()) && identity === this.#sent) return this.#onSubmitted();
    if (desk.program.id !== this.#program) return;
    const { code, program } = desk;
    if (this.#isConflict && !byId("replace").checked) {
      this.#drawConflict();
      throw fieldFailure("replace", t("program.replace_first"));
    }
    try {
      this.#sent = identity;
      const replaces = program.submission?.revision ?? 0;
      const submission = await submit(desk.base, this.#file, replaces, identity, {
        read_as: readAs,
      });
      program.submission = submission;
      if (desk.program.id !== this.#program) return;
      desk.accept(submission);
    } catch (failure) {
      if (failure.status !== 409) throw failure;
      await desk.refresh();
      // Only a promise was made meanwhile, so there is no colleague's work to lose.
      const isSameReport = failure.code === "changed_meanwhile" && desk.code === code;
      if (isSameReport && mayRetry && desk.program.id === this.#program) return this.#submit(false);
      this.#drawConflict();
      throw failure;
    }
    await this.#onSubmitted();
  }
}
