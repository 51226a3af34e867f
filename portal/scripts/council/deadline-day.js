// The guided sequence: close, run, review, release.

import { post } from "../lib/api.js";
import { byId, fillFigures, fillList, fillProblems, setText, show } from "../lib/dom.js";
import { attempt, fieldFailure, onClick } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { inLanguage, t } from "../lib/wording.js";
import { follow, isUnderWay } from "./jobs.js";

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

function drawRun({ phase, missing, needs_draw: needsDraw, jobs, season }) {
  const isWaiting = (phase === "closed" || phase === "sealed") && !jobs.run;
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
  fillList(byId("faults-list"), run.faults);
  fillFigures(byId("review"), run.statistics);
  setText("run-warnings-title", t("council.warnings", { count: run.warnings.length }));
  fillProblems(byId("run-warnings"), run.warnings);
}

export class DeadlineDay {
  #base;
  #refresh;
  #overview;

  /** `refresh` reads the season again and draws the whole page. */
  constructor(base, refresh) {
    this.#base = base;
    this.#refresh = refresh;
    onClick("close", () => this.#act("close", {}, "run"));
    onClick("reopen", () => this.#act("reopen", {}, "close"));
    onClick("seal", () => this.#act("seal", this.#acknowledged(), "run"));
    onClick("run", () => {
      const asked = { ...this.#acknowledged(), public_text: byId("draw").value };
      return this.#act("run", asked, "run");
    });
    onClick("release", () => {
      if (!byId("confirm-release").checked) {
        throw fieldFailure("confirm-release", t("council.confirm_first"));
      }
      return this.#act("release", { run: this.#overview.run.id }, "release");
    });
  }

  draw(overview) {
    const { phase, run, jobs } = overview;
    this.#overview = overview;
    drawSteps(overview);
    drawRun(overview);
    drawReview(overview);
    show("close", phase === "open");
    show("reopen", (phase === "closed" || phase === "sealed") && !isUnderWay(jobs.release));
    show("release-controls", phase === "sealed" && run?.faults.length === 0 && !jobs.release);
    show("released", phase === "released");
    for (const kind of ["run", "release"]) this.#drawJob(kind, jobs[kind]);
  }

  #drawJob(kind, job) {
    const box = `${kind}-job`;
    byId(box).replaceChildren();
    if (job && job.state !== "done") {
      follow(this.#base, job, box, this.#refresh).catch((failure) =>
        attempt(byId(box), () => Promise.reject(failure)),
      );
    }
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
