// @ts-check
// The two long searches of a run: where a change would help, and who could have gained by lying.

import { get, post } from "../lib/api.js";
import { byId, fillSentences, setText, show } from "../lib/dom.js";
import { onClick } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { personName } from "../lib/text.js";
import { t } from "../lib/wording.js";
import { fillTable } from "./figure-table.js";
import { watch } from "./jobs.js";

const SEARCHES = /** @type {const} */ (["each", "lists"]);

/** @type {(id: string, effects: Model<"Effect">[]) => void} */
function drawEffects(id, effects) {
  const telling = effects.filter(({ placed, filled }) => placed || filled);
  telling.sort((a, b) => b.placed - a.placed || b.filled - a.filled);
  const rows = telling.map(({ program, population, placed, filled }) => [
    programName(program),
    ...(population === null ? [] : [population]),
    placed,
    filled,
  ]);
  const count = effects.length - telling.length;
  fillTable(id, rows, count ? t("trial.no_effect", { count }) : "");
  show(id, effects.length > 0);
}

/** @param {Model<"ShownEffects">} found */
function drawEach({ seats, populations, empty }) {
  const rows = empty.map(({ counts: own, why }) => [
    programName(own.program),
    own.seats - own.placed,
    why,
    ...[own.listed, own.not_ranked, own.got_better, own.barred],
  ]);
  rows.sort((a, b) => Number(b[1]) - Number(a[1]));
  fillTable("empty-seats", rows, rows.length ? "" : t("trial.no_empty"));
  drawEffects("more-seats", seats);
  drawEffects("no-bounds", populations);
}

/** @param {Model<"ShownLies">} found */
function drawLies({ gains, sentences: [sum, searched] }) {
  setText("lists-sum", sum);
  setText("searched", searched);
  const lines = gains.map(({ list, program, ...person }) => {
    const names = { program: programName(program), list: list.map(programName) };
    return t("trial.gain", { candidate: personName(person), ...names });
  });
  fillSentences(byId("gains"), lines);
}

export class Searches {
  #base;
  #runId;

  /** @param {`council/seasons/${string}`} base @param {() => string} runId */
  constructor(base, runId) {
    this.#base = base;
    this.#runId = runId;
    for (const search of SEARCHES) {
      onClick(`start-${search}`, async () => {
        await post(`${base}/runs/${runId()}/searches`, { search });
        await this.draw();
      });
    }
  }

  clear() {
    for (const search of SEARCHES) {
      byId(`${search}-job`).replaceChildren();
      for (const id of [`start-${search}`, `${search}-found`]) show(id, false);
    }
  }

  /** Resolves to the run's programs, or to null if another run has been chosen meanwhile. */
  async draw() {
    const runId = this.#runId();
    const found = await get(`${this.#base}/runs/${runId}/trials`);
    if (runId !== this.#runId()) return null;
    this.clear();
    for (const search of SEARCHES) {
      const job = found[search] ? null : found.jobs[search];
      show(`start-${search}`, !found[search] && !job);
      show(`${search}-found`, found[search]);
      if (job) watch(job, `${search}-job`, () => this.draw(), undefined);
    }
    if (found.each) drawEach(found.each);
    if (found.lists) drawLies(found.lists);
    return found.programs;
  }
}
