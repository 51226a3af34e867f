// A later round: open, run, review, release.

import { get, post } from "../lib/api.js";
import { fromClock, toClock } from "../lib/clock.js";
import {
  byId,
  confirmed,
  copy,
  fillFigures,
  fillFolded,
  fillSentences,
  setText,
  show,
} from "../lib/dom.js";
import { attempt, inBackground, onClick, onSubmit } from "../lib/problems.js";
import { formatDay, formatTime, timeZone } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { dropDrafts, keepDraft } from "./drafts.js";
import { drawExtensions } from "./extensions.js";
import { exportFile, follow, isUnderWay, watch } from "./jobs.js";
import { describeMove, whenPeopleChange } from "./people.js";

const OPENING = { open: "change_round_date", sealed: "reopen_round" };

function textOf({ season, under_way: round }) {
  if (!round) return t(season.settings.waiting_lists ? "council.round_none" : "council.round_off");
  if (round.state !== "open") return t(round.run ? "council.round_review" : "council.round_closed");
  if (!round.until) return t("council.round_open_to_council");
  return t("council.round_open_until", { date: formatTime(round.until) });
}

function drawReview(run) {
  show("round-review", run);
  if (!run) return;
  const placed = run.moves.filter((move) => !move.before).length;
  const figures = {
    moved_up: run.moves.length - placed,
    newly_placed: placed,
    left_free: run.free,
  };
  fillFigures(byId("round-figures"), figures);
  show("round-verified", run.faults.length === 0);
  show("round-faults", run.faults.length > 0);
  fillSentences(byId("round-faults").querySelector("ul"), run.faults);
  fillFolded("moves", "council.round_moves", run.moves.map(describeMove));
  fillFolded(
    "round-warnings",
    "council.warnings",
    run.warnings.map(({ message }) => message),
  );
}

export class Rounds {
  #base;
  #canMail;
  #onMoved;
  #state;

  /** `onMoved` is called when seats have changed hands. `waiting()` counts those who wait. */
  constructor(base, canMail, onMoved, waiting) {
    this.#base = base;
    this.#canMail = canMail;
    this.#onMoved = onMoved;
    onSubmit("open-round", async () => {
      const isFirst = !this.#state.under_way && this.#state.released.length === 0;
      if (isFirst && !(await confirmed(t("council.confirm_first_round")))) return;
      await this.#open(fromClock(byId("round-until").value, timeZone()));
    });
    onClick("run-round", async () => {
      const { until } = this.#state.under_way;
      const isEarly = until && new Date(until) > new Date();
      if (isEarly && !(await confirmed(t("council.confirm_early", { date: formatTime(until) }))))
        return;
      await this.#act("run");
    });
    onClick("rerun-round", async () => {
      await this.#open(null);
      await this.#act("run");
    });
    onClick("release-round", async () => {
      const { id, moves } = this.#state.under_way.run;
      if (!(await confirmed(t("council.confirm_release_round", { count: moves.length })))) return;
      await this.#act("release", { run: id });
    });
    whenPeopleChange(() => this.#drawExtensions());
    onClick("cancel-round", () => this.#act("cancel"));
    onClick("announce-round", async () => {
      if (!(await confirmed(t("council.confirm_announce_round", { count: waiting() })))) return;
      await follow(await post(`${base}/placements/notices`, { notice: "round" }), "round-mail-job");
    });
  }

  draw(state) {
    this.#state = state;
    const { season, under_way: round, released } = state;
    const { refill, move } = round?.jobs ?? {};
    const job = [refill, move].find((own) => own && own.state !== "done");
    const isIdle = !isUnderWay(job) && round?.state !== "releasing";
    setText(
      "round-heading",
      round ? t("council.round", { count: round.number }) : t("council.rounds"),
    );
    setText("round-text", textOf(state));
    show("open-round", season.settings.waiting_lists && isIdle);
    setText("open-round-button", t(`council.${OPENING[round?.state] ?? "open_round"}`));
    byId("round-until").value = toClock(round?.until, timeZone());
    keepDraft(byId("open-round"), `${this.#base}/rounds`);
    inBackground(() => this.#drawExtensions());
    drawReview(round?.run);
    show("run-round", round && !refill);
    show("release-round", round?.run?.faults.length === 0 && !move);
    show("rerun-round", isIdle && round?.run);
    show("announce-round", this.#canMail && round?.state === "open" && round.until);
    show("cancel-round", round && isIdle);
    byId("past-rounds").replaceChildren(...released.map((past) => this.#pastItem(past)).reverse());
    byId("round-job").replaceChildren();
    if (job) this.#watch(job);
    const mail = released.at(-1)?.mail;
    if (mail && !round) watch(mail, "round-mail-job");
    else byId("round-mail-job").replaceChildren();
  }

  #drawExtensions() {
    return drawExtensions(this.#base, this.#state.under_way?.state === "open");
  }

  #watch(job) {
    const redraw = async () => {
      await this.#refresh();
      await this.#onMoved();
    };
    watch(job, "round-job", redraw, isUnderWay(job) ? redraw : undefined);
  }

  #pastItem({ number, run, at, moved_up: moved, newly_placed: placed }) {
    const text = t("council.past_round", { number, time: formatDay(at), moved, placed });
    const item = copy("past-round", { text });
    const button = item.querySelector("button");
    button.addEventListener("click", () =>
      attempt(button, () => exportFile(this.#base, { file: "audit.zip", run }, "audit-job")),
    );
    return item;
  }

  #open(until) {
    const round = this.#state.under_way;
    const seen = { state: round?.state ?? null, until: round?.until ?? null };
    return this.#act("open", { until, seen });
  }

  async #refresh() {
    this.draw(await get(`${this.#base}/rounds`));
  }

  async #act(action, asked = {}) {
    try {
      await post(`${this.#base}/rounds/${action}`, asked);
      if (action === "open") dropDrafts(byId("open-round"));
    } finally {
      await this.#refresh();
    }
    byId("round-heading").focus();
    if (action === "release") await this.#onMoved();
  }
}
