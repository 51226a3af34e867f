// @ts-check
// The form in which the council tries other seats, bounds or programs on a run.

import { get, post } from "../lib/api.js";
import { byId, copy, fillFolded, setText, show } from "../lib/dom.js";
import { fieldFailure, onSubmit } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { usualDigits } from "../lib/text.js";
import { t } from "../lib/wording.js";
import { fillTable } from "./figure-table.js";
import { follow } from "./jobs.js";
import { describeMove } from "./people.js";

const DROP = "drop:";
/** @type {Model<"TriedProgram">[]} */
let programs = [];
let made = 0;

/** @type {(row: Element, name: string) => HTMLSelectElement} */
const field = (row, name) => /** @type {HTMLSelectElement} */ (row.querySelector(`[name=${name}]`));

function addChange() {
  const row = copy("trial-change");
  const [program, change, seats] = ["program", "change", "seats"].map((name) => field(row, name));
  seats.id = `trial-seats-${made++}`;
  program.append(...programs.map(({ id }) => new Option(programName(id), id)));
  change.onchange = () => seats.parentElement?.toggleAttribute("hidden", change.value !== "seats");
  const offer = () => {
    const own = programs[program.selectedIndex];
    change.replaceChildren(
      new Option(t("trial.change_seats"), "seats"),
      ...(own?.populations ?? []).map(
        (population) => new Option(t("trial.change_drop", { population }), DROP + population),
      ),
      new Option(t("trial.change_without"), "without"),
    );
    seats.value = String(own?.seats ?? "");
    seats.parentElement?.toggleAttribute("hidden", false);
  };
  program.onchange = offer;
  row.querySelector("button").onclick = () => {
    row.remove();
    forget();
    byId("add-change").focus();
  };
  offer();
  byId("trial-changes").append(row);
  return program;
}

function readChanges() {
  /** @type {Map<string, number>} */
  const seats = new Map();
  const [drop, without] = [/** @type {Model<"Dropped">[]} */ ([]), /** @type {string[]} */ ([])];
  for (const row of byId("trial-changes").children) {
    const [program, change] = [field(row, "program").value, field(row, "change").value];
    const [{ id }, typed] = [field(row, "seats"), usualDigits(field(row, "seats").value.trim())];
    if (change === "without") without.push(program);
    else if (change !== "seats") drop.push({ program, population: change.slice(DROP.length) });
    else if (seats.has(program)) throw fieldFailure(id, t("trial.seats_twice"));
    else if (/^\d+$/.test(typed)) seats.set(program, Number(typed));
    else throw fieldFailure(id, t("trial.needs_seats"));
  }
  return { seats: Object.fromEntries(seats), drop, without };
}

/** @param {Model<"TrialOutcome">} outcome */
function draw({ before, after, gains, loses }) {
  const rows = Object.keys(before).map((name) => [t(`figure.${name}`), before[name], after[name]]);
  fillTable("trial-totals", rows);
  setText("trial-sum", t("trial.totals", { gains: gains.length, losses: loses.length }));
  fillFolded("gainers", "trial.gainers", gains.map(describeMove));
  fillFolded("losers", "trial.losers", loses.map(describeMove));
  show("trial-found", true);
  byId("trial-sum").focus();
}

/** An outcome must not stand under other changes than its own. */
function forget() {
  byId("trial-job").replaceChildren();
  show("trial-found", false);
}

/** @param {Model<"TriedProgram">[]} ofRun */
export function beginTrial(ofRun) {
  programs = ofRun;
  forget();
  byId("trial-changes").replaceChildren();
  addChange();
}

/** @type {(base: `council/seasons/${string}`, runId: () => string) => void} */
export function offerWhatIf(base, runId) {
  byId("add-change").addEventListener("click", () => {
    forget();
    addChange().focus();
  });
  byId("trial").addEventListener("input", forget);
  onSubmit("trial", async () => {
    const job = await post(`${base}/runs/${runId()}/trials`, readChanges());
    show("trial-found", false);
    await follow(job, "trial-job", async () => draw(await get(`${base}/trials/${job.id}`)));
  });
}
