import { offerFairness, showFairness } from "../council/fairness.js";
import { exportFile, follow } from "../council/jobs.js";
import { describeMove } from "../council/people.js";
import { Searches } from "../council/searches.js";
import { startCouncil } from "../council/shell.js";
import { beginTrial, offerWhatIf } from "../council/what-if.js";
import { get, pause, post } from "../lib/api.js";
import { byId, fillFigures, fillProblems, fillSentences, setText, show } from "../lib/dom.js";
import { attempt, fieldFailure, onSubmit } from "../lib/problems.js";
import { formatTime, programName, useSeason } from "../lib/season.js";
import { formatNumber, t } from "../lib/wording.js";

const POLL = 3000;
// A comparison that has stopped for good must not keep the page asking.
const MOST_POLLS = 100;

let base;
let isPolling = false;
let listed;
let searches;

const runPath = () => `${base}/runs/${byId("run").value}`;

function runOption({ id, mechanism, finished_at: at }) {
  const kind = id === listed.released ? "released" : id.split("-")[0];
  const name = t(`site.mechanism_${mechanism.replace("-", "_")}`);
  return new Option(t(`council.run_${kind}`, { mechanism: name, time: formatTime(at) }), id);
}

/** Returns whether every mechanism's figures are there. */
function drawComparison() {
  const { comparison } = listed.runs.find(({ id }) => id === byId("run").value);
  const cells = [...document.querySelectorAll("[data-of]")];
  for (const cell of cells) {
    const figures = comparison[cell.dataset.of];
    cell.textContent = figures ? formatNumber(figures[cell.dataset.count]) : "–";
  }
  const isComplete = cells.every((cell) => cell.dataset.of in comparison);
  show("incomplete", !isComplete);
  return isComplete;
}

/** A run is listed as soon as it is verified, and the other mechanisms' figures follow. */
async function followComparison() {
  if (drawComparison() || isPolling) return;
  isPolling = true;
  for (let polls = 0; polls < MOST_POLLS && !drawComparison(); polls++) {
    await pause(POLL);
    const { runs } = await get(`${base}/runs`).catch(() => listed);
    for (const run of listed.runs)
      Object.assign(
        run,
        runs.find(({ id }) => id === run.id),
      );
  }
  isPolling = false;
}

/** Resolves to whether this is still the chosen run, and there is more to show of it. */
async function drawOverview({ id }) {
  const overview = await get(`${runPath()}/overview`);
  if (id !== byId("run").value) return false;
  fillFigures(byId("overview"), overview);
  setText("standing", t(`trial.standing_${overview.standing}`));
  show("to-release", overview.standing === "releasable");
  fillProblems(byId("to-look-at"), overview.needs_a_look);
  show("nothing-to-look-at", overview.needs_a_look.length === 0 && overview.standing !== "failed");
  return overview.standing !== "failed";
}

async function drawRun() {
  const run = listed.runs.find(({ id }) => id === byId("run").value);
  const others = listed.runs.filter((other) => other !== run);
  followComparison();
  showFairness(run.id);
  byId("earlier").replaceChildren(...others.map(runOption));
  show("official-note", run.id === listed.released);
  show("compare", others.length > 0);
  for (const id of ["summary", "file-job", "difference"]) byId(id).replaceChildren();
  for (const id of ["answers", "difference-list"]) show(id, false);
  for (const button of document.querySelectorAll("[data-file$=zip], [data-file$=json]")) {
    button.hidden = !listed.released || run.id.startsWith("dry");
  }
  searches.clear();
  if (!(await drawOverview(run))) return;
  const programs = await searches.draw();
  if (!programs) return;
  beginTrial(programs);
  // The same escaped template as the report that is a file of its own.
  const { html } = await get(`${runPath()}/report`);
  byId("summary").replaceChildren(
    ...new DOMParser().parseFromString(html, "text/html").body.children,
  );
}

async function listRuns() {
  listed = await get(`${base}/runs`);
  useSeason(listed.season);
  byId("run").replaceChildren(...listed.runs.map(runOption));
  show("no-runs", listed.runs.length === 0);
  show("of-run", listed.runs.length > 0);
  if (listed.runs.length > 0) await attempt(byId("run"), drawRun);
}

async function answer() {
  const asked = { candidate: byId("who").value, program: byId("where").value };
  if (!asked.candidate.trim() && !asked.program)
    throw fieldFailure("who", t("council.needs_question"));
  const { sentences, more } = await post(`${runPath()}/why`, asked);
  const rest = more ? [t("council.more_people", { count: more })] : [];
  fillSentences(
    byId("answers"),
    sentences.length ? [...sentences, ...rest] : [t("council.nobody")],
  );
}

startCouncil(async (context) => {
  base = context.base;
  searches = new Searches(base, () => byId("run").value);
  offerWhatIf(base, () => byId("run").value);
  offerFairness(base);
  await listRuns();
  const programs = () => listed.season.programs.map(({ id }) => new Option(programName(id), id));
  byId("where").append(new Option(t("council.any_program"), ""), ...programs());
  byId("inquirer").append(...programs());
  byId("mechanism").value = listed.season.settings.mechanism;
  byId("run").addEventListener("change", ({ target }) => attempt(target, drawRun));
  onSubmit("why", answer);
  onSubmit("dry", async () =>
    follow(
      await post(`${base}/runs`, { mechanism: byId("mechanism").value }),
      "dry-job",
      async () => {
        await listRuns();
        byId("run").focus();
      },
    ),
  );
  onSubmit("compare", async () => {
    const { changed } = await get(`${runPath()}/since/${byId("earlier").value}`);
    setText("difference", t("council.changed", { count: changed.length }));
    fillSentences(byId("difference-list"), changed.map(describeMove));
  });
  for (const button of document.querySelectorAll("[data-file]")) {
    const asked = () => ({
      file: button.dataset.file,
      run: byId("run").value,
      program: byId("inquirer").value,
    });
    button.addEventListener("click", () =>
      attempt(button, () => exportFile(base, asked(), "file-job")),
    );
  }
});
