import { DeadlineDay } from "../council/deadline-day.js";
import { pageLink } from "../council/navigation.js";
import { whenPeopleChange } from "../council/people.js";
import { startCouncil } from "../council/shell.js";
import { refreshSummary } from "../council/summary.js";
import { get } from "../lib/api.js";
import { byId, fillProblems, setText, show } from "../lib/dom.js";
import { inBackground } from "../lib/problems.js";
import { formatTime, useSeason } from "../lib/season.js";
import { t } from "../lib/wording.js";

function drawStatus({ season, phase, missing }) {
  const programs = season.programs.length;
  useSeason(season);
  setText("phase", t(`site.phase_${phase}`));
  setText("deadline", formatTime(season.settings.deadline));
  setText("reports", t("site.of", { part: programs - missing.length, whole: programs }));
}

function drawSummary({ at, counts }) {
  if (!at) return;
  setText("rankings", t("site.of", { part: counts.submitted, whole: counts.all }));
  setText("as-of", t("council.as_of", { time: formatTime(at) }));
}

// These take long listings, so the page shows the last summary until they come.
async function drawCounts(base) {
  const { rankings, candidates } = await get(`${base}/counts`);
  setText("rankings", t("site.of", { part: rankings, whole: candidates }));
  setText("as-of", "");
}

async function drawUnsubmitted(base) {
  const count = Object.keys((await get(`${base}/programs/unsubmitted`)).programs).length;
  Object.assign(byId("unsubmitted").firstElementChild, {
    href: pageLink("council-programs.html?group=unsubmitted"),
    textContent: t("council.with_unsubmitted", { count }),
  });
  show("unsubmitted", count > 0);
}

async function drawWarnings(base) {
  setText("checking", t("council.checking"));
  show("checking", true);
  try {
    await refreshSummary(base, "checking-job", async () => {
      fillProblems(byId("before-run"), (await get(`${base}/warnings`)).warnings);
    });
    show("checking", false);
  } catch {
    setText("checking", t("council.not_checked"));
  }
}

startCouncil(async ({ base }) => {
  let countedIn;
  const count = () =>
    drawCounts(base).catch(() => {
      if (!byId("as-of").textContent) setText("rankings", t("site.not_loaded"));
    });
  const refresh = async () => {
    const overview = await get(base);
    // Lists keep coming while the page stands open, so closing and sealing count them again.
    if (countedIn && countedIn !== overview.phase) count();
    countedIn = overview.phase;
    drawStatus(overview);
    day.draw(overview);
    if (["open", "closed"].includes(overview.phase)) inBackground(() => drawUnsubmitted(base));
    else show("unsubmitted", false);
    const isAhead = overview.phase !== "released" && !overview.run && !overview.jobs.run;
    if (isAhead) drawWarnings(base);
    else for (const id of ["checking", "before-run"]) show(id, false);
  };
  const day = new DeadlineDay(base, refresh);
  whenPeopleChange(refresh);
  const [summary] = await Promise.all([get(`${base}/readiness`), refresh()]);
  drawSummary(summary);
  count();
});
