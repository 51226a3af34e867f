import { DeadlineDay } from "../council/deadline-day.js";
import { watchAll } from "../council/jobs.js";
import { startCouncil } from "../council/shell.js";
import { get } from "../lib/api.js";
import { byId, setText, show } from "../lib/dom.js";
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
  const { rankings, candidates, troubled, spent_mail_budget: spent } = await get(`${base}/counts`);
  show("mail-budget", spent);
  setText("rankings", t("site.of", { part: rankings, whole: candidates }));
  setText("as-of", "");
  const elsewhere = troubled.filter((job) => job.can_resume && !job.id.includes("-official-"));
  watchAll(elsewhere, "troubled");
}

startCouncil(async ({ base, member }) => {
  const refresh = async () => {
    const overview = await get(base);
    drawStatus(overview);
    day.draw(overview);
  };
  const day = new DeadlineDay(base, refresh);
  setText("greeting", t("site.hello", { name: member.name }));
  const [summary] = await Promise.all([get(`${base}/readiness`), refresh()]);
  drawSummary(summary);
  drawCounts(base).catch(() => {
    if (!byId("as-of").textContent) setText("rankings", t("site.not_loaded"));
  });
});
