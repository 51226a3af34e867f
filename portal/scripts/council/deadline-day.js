// The guided sequence: close, run, review, release.

import { get, post } from "../lib/api.js";
import { populationLabel } from "../lib/balance.js";
import {
  byId,
  confirmed,
  fillFigures,
  fillFolded,
  fillList,
  fillProblems,
  fillSentences,
  setText,
  show,
} from "../lib/dom.js";
import { fieldFailure, inBackground, onClick } from "../lib/problems.js";
import { formatTime, programName } from "../lib/season.js";
import { personName } from "../lib/text.js";
import { inLanguage, t } from "../lib/wording.js";
import { drawExtensions } from "./extensions.js";
import { isUnderWay, watch } from "./jobs.js";
import { mailTo, textsInWords } from "./mailings.js";
import { announcementLink } from "./navigation.js";
import { describeMove, placeName } from "./people.js";

const HOUR = 3_600_000;
const STEPS = ["close", "run", "review", "release"];

function stepsDone({ phase, run }) {
  if (phase === "released") return STEPS.length;
  if (phase === "sealed" && run) return STEPS.indexOf("review");
  return phase === "open" ? 0 : 1;
}

function drawSteps(overview) {
  const done = stepsDone(overview);
  STEPS.forEach((name, at) => {
    const isCurrent = at === done || (name === "release" && STEPS[done] === "review");
    byId(`step-${name}`).dataset.state = at < done ? "done" : isCurrent ? "current" : "later";
  });
}

function drawRun({ phase, missing, needs_draw: needsDraw, jobs, run, season, disputes }) {
  byId("disputes").firstElementChild.textContent = t("council.open_disputes", { count: disputes });
  show("disputes", disputes > 0 && !jobs.run);
  const isWaiting = (phase === "closed" || phase === "sealed") && !jobs.run && !run;
  fillList(byId("missing-list"), missing.map(programName));
  show("missing", missing.length > 0);
  show("acknowledge-field", phase === "closed");
  show("seal", phase === "closed" && needsDraw);
  show("draw-field", phase === "sealed" && needsDraw);
  setText("draw-name", inLanguage(season.settings.public_draw));
  show("run", isWaiting && !(phase === "closed" && needsDraw));
}

function drawReview({ run }) {
  show("review", run);
  if (!run) return;
  show("verified", run.faults.length === 0);
  show("faults", run.faults.length > 0);
  fillSentences(byId("faults-list"), run.faults);
  fillFigures(byId("review"), run.statistics);
  const { candidates_who_ranked: ranked, matched, seats, seats_filled: filled } = run.statistics;
  setText(
    "left-over",
    t("council.left_over", { unplaced: ranked - matched, free: seats - filled }),
  );
  setText("run-warnings-title", t("council.warnings", { count: run.warnings.length }));
  fillProblems(byId("run-warnings"), run.warnings);
  const pair = ({ candidate, program, real }) =>
    t(real ? "council.pair_real" : "council.pair_by_tie", {
      candidate,
      program: programName(program),
    });
  const short = ({ program, population, value, members, minimum_target: target }) => {
    const names = { program: programName(program), label: populationLabel(population, value) };
    return t("council.short", { ...names, members, target });
  };
  const undone = ({ person, program }) =>
    t(program ? "council.seat_undone" : "council.giving_up_undone", {
      name: personName(person),
      program: placeName(program),
    });
  show("no-pairs", run.pairs.length === 0 && run.faults.length === 0);
  show("about-pairs", run.pairs.length > 0);
  fillFolded("pairs", "council.pairs", run.pairs.map(pair));
  fillFolded("unmet", "council.unmet", run.unmet.map(short));
  fillFolded("changed", "council.changed", (run.correction?.changed ?? []).map(describeMove));
  fillFolded("touched", "council.touched", (run.correction?.touched ?? []).map(undone));
  // For a correction, "nobody" is an answer too.
  for (const id of ["changed", "touched"]) show(id, run.correction);
}

export class DeadlineDay {
  #base;
  #refresh;
  #overview;

  /** `refresh` reads the season again and draws the whole page. */
  constructor(base, refresh) {
    this.#base = base;
    this.#refresh = refresh;
    onClick("close", async () => {
      const { candidates, rankings } = await get(`${base}/counts`);
      const { season, missing } = this.#overview;
      const facts = { candidates: candidates - rankings, programs: missing.length };
      const question = t("council.confirm_close", {
        time: formatTime(season.settings.deadline),
        ...facts,
      });
      if (await confirmed(question)) await this.#act("close", {}, "run");
    });
    onClick("reopen", async () => {
      await this.#act("reopen", {}, "close");
      byId("announce-reopened").href = announcementLink(["deadline"]);
      show("reopened", true);
    });
    onClick("unseal", async () => {
      if (await confirmed(t("council.confirm_unseal"))) await this.#act("unseal", {}, "close");
    });
    onClick("cancel-correction", async () => {
      if (!(await confirmed(t("council.confirm_cancel_correction")))) return;
      await this.#act("cancel-correction", {}, "release");
    });
    onClick("resend-results", () =>
      mailTo(base, "everyone", "result", t("council.confirm_resend_results"), "mail-job"),
    );
    onClick("seal", () => this.#act("seal", this.#acknowledged(), "run"));
    onClick("run", () => {
      const asked = { ...this.#acknowledged(), public_text: byId("draw").value };
      return this.#act("run", asked, "run");
    });
    byId("confirm-release").addEventListener("change", () =>
      inBackground(async () => {
        const asked = {
          audience: "candidates",
          letter: this.#overview.season.released ? null : "result",
        };
        setText("release-texts", textsInWords(await post(`${base}/announcements/audience`, asked)));
      }),
    );
    onClick("release", () => {
      if (!byId("confirm-release").checked) {
        throw fieldFailure("confirm-release", t("council.confirm_first"));
      }
      const { id, correction } = this.#overview.run;
      const touched = correction?.touched.map((change) => change.candidate) ?? [];
      return this.#act("release", { run: id, touched }, "release");
    });
  }

  draw(overview) {
    const { phase, run, jobs } = overview;
    this.#overview = overview;
    drawSteps(overview);
    drawRun(overview);
    inBackground(() => drawExtensions(this.#base, overview.extensions > 0 && !jobs.run));
    drawReview(overview);
    if (phase !== "open") show("reopened", false);
    show("close", phase === "open");
    const isOut = overview.season.released;
    show("reopen", phase !== "open" && !isOut && !isUnderWay(jobs.release));
    const isSealed = ["sealed", "released"].includes(phase);
    show("unseal", isSealed && overview.can_correct && !isUnderWay(jobs.release));
    setText("unseal", t(phase === "released" ? "council.start_correction" : "council.unseal"));
    show("reopen-hint", !byId("reopen").hidden && !byId("unseal").hidden);
    const expected = overview.season.settings.results_expected;
    setText("too-early", expected && t("council.too_early", { time: formatTime(expected) }));
    show("too-early", expected && !isOut && Date.parse(expected) - Date.now() > HOUR);
    show("correcting", isOut && phase !== "released");
    show("cancel-correction", isOut && phase !== "released" && !isUnderWay(jobs.release));
    show("resend-results", phase === "released" && jobs.mail);
    show("release-controls", phase === "sealed" && run?.faults.length === 0 && !jobs.release);
    show("released", phase === "released");
    for (const kind of ["run", "release", "mail"]) this.#drawJob(kind, jobs[kind]);
  }

  #drawJob(kind, job) {
    const box = `${kind}-job`;
    byId(box).replaceChildren();
    if (job && kind === "mail") watch(job, box);
    else if (job && job.state !== "done") watch(job, box, this.#refresh);
  }

  #acknowledged() {
    const { phase, missing } = this.#overview;
    if (phase === "closed" && missing.length > 0 && !byId("acknowledge").checked) {
      throw fieldFailure("acknowledge", t("council.acknowledge_first"));
    }
    return { acknowledged: missing };
  }

  async #act(action, asked, thenAt) {
    try {
      await post(`${this.#base}/${action}`, asked);
    } finally {
      // Each confirmation is for one act, on what the page showed at the time.
      byId("acknowledge").checked = false;
      byId("confirm-release").checked = false;
      await this.#refresh();
    }
    byId(`step-${thenAt}`).querySelector("h3").focus();
  }
}
