import { itemsAtOnce, itemsLater, itemsOfServer } from "../council/attention.js";
import { drawChart } from "../council/chart.js";
import { pageLink } from "../council/navigation.js";
import { whenPeopleChange } from "../council/people.js";
import { startCouncil } from "../council/shell.js";
import { isStale, refreshSummary } from "../council/summary.js";
import { get } from "../lib/api.js";
import { byId, copy, fillFigures, setText, show } from "../lib/dom.js";
import { inBackground } from "../lib/problems.js";
import { formatDay, formatTime, timeFormat, useSeason } from "../lib/season.js";
import { formatNumber, t } from "../lib/wording.js";

const STAGES = ["setup", "visits", "ranking", "match", "seats"];
const TONES = ["late", "good", "warning", "plain"];

let later = [];

function drawStages(
  { stage, checklist },
  { deadline, results_expected: results, confirm_by: due },
) {
  const on = (key, moment) =>
    moment &&
    t(key, { day: timeFormat({ day: "numeric", month: "long" }).format(new Date(moment)) });
  const dates = {
    ranking: on("desk.until", deadline),
    match: on("desk.results_on", results),
    seats: on("desk.until", due),
  };
  STAGES.forEach((name, at) => {
    const item = byId(`stage-${name}`);
    const isLeftOver = name === "setup" && Object.values(checklist).includes(false);
    item.classList.toggle("past", at < STAGES.indexOf(stage) && !isLeftOver);
    item.classList.toggle("present", name === stage);
    item.firstElementChild.ariaCurrent = name === stage ? "step" : null;
    item.querySelector("small").textContent = dates[name] ?? "";
  });
  setText("now", t(`desk.now_${stage}`, { time: formatTime(deadline) }));
}

function drawChecklist({ checklist, stage }) {
  byId("checklist").parentElement.classList.toggle("checklist-last", stage !== "setup");
  const done = Object.values(checklist);
  for (const item of byId("checklist").querySelectorAll("li")) {
    const isDone = checklist[item.id.replace("task-", "")];
    item.hidden = isDone === undefined;
    item.classList.toggle("done", isDone === true);
    item.firstElementChild.textContent = t(isDone ? "desk.done" : "desk.to_do");
  }
  setText(
    "checklist-count",
    t("site.of", { part: done.filter(Boolean).length, whole: done.length }),
  );
  show("checklist", done.includes(false));
}

function drawAttention(items, isChecking) {
  const due = items
    .filter(({ count }) => count > 0)
    .sort((a, b) => TONES.indexOf(a.tone) - TONES.indexOf(b.tone));
  const elements = due.map(({ key, text, count, page, tone }) => {
    const element = Object.assign(copy("alert"), { className: tone });
    Object.assign(element.firstElementChild, {
      href: pageLink(page),
      textContent: text ?? t(`desk.${key}`, { count }),
    });
    return element;
  });
  byId("attention").replaceChildren(...elements);
  show("checking", isChecking);
  show("all-well", !isChecking && due.length === 0);
}

function drawProgress({ at, counts, days }, { season, missing, phase, run }) {
  show("reports-figure", phase !== "released");
  show("placed-figure", phase === "released");
  if (run) setText("placed", formatNumber(run.statistics.matched));
  const whole = season.programs.length;
  setText("reports", formatNumber(whole - missing.length));
  setText("of-programs", t("desk.out_of", { whole }));
  if (at) fillFigures(byId("figures"), counts);
  setText("as-of", at ? t("council.as_of", { time: formatDay(at) }) : "");
  show("chart", days.length > 0);
  show("no-chart", at && counts.all === 0);
  if (days.length) drawChart(days);
}

startCouncil(async ({ base, member }) => {
  let state;
  const draw = async () => {
    const [home, overview] = await Promise.all([get(`${base}/home`), get(base)]);
    state = { home, overview };
    useSeason(overview.season);
    drawStages(home, overview.season.settings);
    drawChecklist(home);
    drawProgress(home, overview);
    drawAttention([...itemsAtOnce(home, overview), ...later], true);
  };
  const check = async () => {
    later = (
      await Promise.all(itemsLater(base, state)).finally(() => show("checking", false))
    ).flat();
    drawAttention(
      [...itemsAtOnce(state.home, state.overview), ...itemsOfServer(member), ...later],
      false,
    );
  };
  const refresh = async () => {
    await refreshSummary(base, "summary-job", draw);
    if (state.home.stage === "seats")
      await refreshSummary(base, "summary-job", () => {}, "placements");
    await check();
  };
  whenPeopleChange(refresh);
  await draw();
  const backedUp = member.backups?.last_at;
  setText("last-backup", backedUp && t("council.last_backup", { time: formatDay(backedUp) }));
  setTimeout(
    () => inBackground(isStale(state.home.at) || state.home.stage === "seats" ? refresh : check),
    200,
  );
});
