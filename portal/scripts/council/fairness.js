// @ts-check
// A run's placements and first choices, by the attribute that the council picks.

import { post } from "../lib/api.js";
import { byId, copy, show } from "../lib/dom.js";
import { inBackground, onClick } from "../lib/problems.js";
import { exportFile } from "./jobs.js";

/** @type {`council/seasons/${string}`} */
let base;
let run = "";
// Only the answer to the latest question is drawn.
let asked = 0;

const picker = () => /** @type {HTMLSelectElement} */ (byId("fairness-by"));

/** @param {"counting" | "nothing" | "failed" | "drawn"} state */
function showState(state) {
  for (const own of ["counting", "nothing", "failed"]) show(`fairness-${own}`, own === state);
}

/** @param {Model<"RunBreakdown">} answer */
function drawPicker({ attributes, by }) {
  /** @param {boolean} isHidden */
  const options = (isHidden) =>
    attributes
      .filter((own) => own.is_council_only === isHidden)
      .map(({ label, name }) => new Option(label, name));
  const hidden = copy("fairness-council-only");
  hidden.append(...options(true));
  picker().replaceChildren(...options(false), ...(hidden.children.length ? [hidden] : []));
  picker().value = by ?? "";
  show("fairness-field", attributes.length > 0);
}

/** @param {string} by */
async function draw(by) {
  const turn = ++asked;
  const ask = () => post(`${base}/runs/${run}/breakdown`, { by });
  showState("counting");
  show("fairness-as-now", false);
  for (const id of ["fairness-chart", "fairness-job"]) byId(id).replaceChildren();
  try {
    let answer = await ask();
    while (!answer.is_whole && turn === asked) answer = await ask();
    if (turn !== asked) return;
    if (!by) drawPicker(answer);
    // The same escaped template as the report that is a file of its own.
    const { body } = new DOMParser().parseFromString(answer.html ?? "", "text/html");
    byId("fairness-chart").replaceChildren(...body.children);
    show("fairness-as-now", !answer.is_of_run);
    showState(answer.by ? "drawn" : "nothing");
  } catch (failure) {
    if (turn !== asked) return;
    showState("failed");
    throw failure;
  }
}

/**
 * Call it once, before `showFairness`.
 * @param {`council/seasons/${string}`} given
 */
export function offerFairness(given) {
  base = given;
  picker().addEventListener("change", () => inBackground(() => draw(picker().value)));
  onClick("fairness-again", () => draw(picker().value));
  onClick("fairness-download", () =>
    exportFile(base, { file: "report.xlsx", run, attributes: [picker().value] }, "fairness-job"),
  );
}

/**
 * It draws in the background, and reports its own failure.
 * @param {string} runId
 */
export function showFairness(runId) {
  const chosen = picker().value;
  run = runId;
  picker().replaceChildren();
  show("fairness-field", false);
  inBackground(async () => {
    await draw("");
    // The choice stays, if this run has that attribute too.
    const isOffered = [...picker().options].some(({ value }) => value === chosen);
    if (run !== runId || !isOffered || picker().value === chosen) return;
    picker().value = chosen;
    await draw(chosen);
  });
}
