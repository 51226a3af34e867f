// What the staff's pages share: the season, the program being worked on, and its status.

import { get } from "../lib/api.js";
import { setText, show } from "../lib/dom.js";
import { formatDay, formatTime, programName, useSeason } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { pickProgram } from "./picker.js";

class Desk {
  state;
  program;
  #meanwhile;

  get base() {
    return `programs/${this.program.handle}`;
  }

  get isOpen() {
    return this.program.phase === "open";
  }

  /** The code of the receipt in force. It stays the same when only a promise is added. */
  get code() {
    return this.program.submission?.receipt.code ?? null;
  }

  /** `open` is called for each program that is picked, with the answers of its `routes` as one. */
  async start(open, routes = [], meanwhile = () => {}) {
    this.#meanwhile = meanwhile;
    this.state = await get("programs");
    useSeason(this.state.season, this.state.acting);
    await pickProgram(this.state.programs, async (id) => {
      await open(await this.turnTo(id, routes));
    });
  }

  /** The desk turns only once all has arrived, so one program's work cannot pass for another's. */
  async turnTo(id, routes) {
    const program = this.state.programs.find((own) => own.id === id);
    const answers = routes.map((route) => get(`programs/${program.handle}/${route}`));
    // The first program's frame is drawn while its answers are on their way.
    if (!this.program) {
      this.#turn(program, program.submission);
      this.#meanwhile();
    }
    const current = Object.assign({ ...program }, ...(await Promise.all(answers)));
    this.#turn(program, (current.contents ?? current).submission);
    return current;
  }

  #turn(program, submission) {
    this.program = program;
    this.accept(submission);
  }

  async refresh() {
    const { id } = this.program;
    this.state = await get("programs");
    this.program = this.state.programs.find((own) => own.id === id);
    this.accept(this.program.submission);
  }

  accept(submission) {
    this.program.submission = submission;
    const time = submission && formatDay(submission.receipt.at);
    setText("program-name", programName(this.program.id));
    setText("deadline", formatTime(this.program.deadline));
    const status = submission?.by ? t("program.submitted_by", { time, name: submission.by }) : time;
    setText("submitted-status", status ?? t("program.nothing_submitted"));
    show("closed", !this.isOpen);
    show("round-notice", this.isOpen && this.state.season.in_round);
  }
}

export const desk = new Desk();
