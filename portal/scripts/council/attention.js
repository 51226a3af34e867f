// What needs the council's attention now. Each item has its words, a count, a page and a tone.

import { get, post } from "../lib/api.js";
import { linkEnd } from "../lib/link.js";
import { bannerNow, formatDay } from "../lib/season.js";
import { hasNoDay } from "../lib/visit-day.js";
import { t } from "../lib/wording.js";
import { drawAgenda } from "./agenda.js";

const item = (key, count, page, tone = "warning") => ({ key, count: Number(count), page, tone });
const said = (text, page, tone) => ({ text, count: 1, page, tone });
const toGroup = (page, group) => `council-${page}.html?group=${group}`;
const [CANDIDATES, DAY] = ["council-candidates.html", "council-day.html"];
const RENEW_WITHIN = 10;

/** What the overview and the last summary already say. */
export function itemsAtOnce(
  { stage, counts, unconfirmed, unreached_programs: unreached },
  overview,
) {
  const { phase, disputes, extensions, missing, run, season } = overview;
  const isTaking = ["open", "closed"].includes(phase);
  const isDue = isTaking && stage !== "setup" && stage !== "visits";
  const withdrawn = season.programs.filter((program) => program.withdrawn).length;
  const daysLeft = Math.ceil((linkEnd() - Date.now()) / 86_400_000);
  return [
    item(
      "link_ends",
      daysLeft < RENEW_WITHIN && Math.max(daysLeft, 1),
      "council-members.html",
      "late",
    ),
    item("faults", run?.faults.length > 0, DAY, "late"),
    item("correction", season.released && phase !== "released", DAY, "late"),
    item("to_run", phase === "closed" || (phase === "sealed" && !run), DAY, "good"),
    item("to_release", phase === "sealed" && run?.faults.length === 0, DAY, "good"),
    item("disputes", disputes, CANDIDATES, "late"),
    item("unreached_programs", unreached, toGroup("programs", "unreached"), "late"),
    item("unreached", counts.unreached, toGroup("candidates", "unreached")),
    item("no_report", isDue && missing.length - withdrawn, toGroup("programs", "no_report")),
    item("ranked_missing", isDue && counts.ranked_missing, toGroup("candidates", "ranked_missing")),
    item("extensions", phase === "closed" && extensions, DAY),
    item("unconfirmed", isTaking && unconfirmed, `${CANDIDATES}?show=unconfirmed`, "plain"),
    item("banner", Boolean(bannerNow()), "council-announcements.html", "plain"),
  ];
}

async function ofJobs(base) {
  const { troubled, spent_mail_budget: spent } = await get(`${base}/counts`);
  const stopped = troubled.filter((job) => job.can_resume).length;
  return [
    item("jobs", stopped, "council-records.html", "late"),
    item("budget", spent !== null, "council-records.html", "late"),
  ];
}

async function ofOutbox(base) {
  const { pauses, failed, delayed } = await get(`${base}/outbox/counts`);
  const page = "council-outbox.html";
  const paused = ({ channel, since, message }) =>
    said(`${t(`outbox.paused_${channel}`, { time: formatDay(since) })} ${message}`, page, "late");
  return [
    ...pauses.map(paused),
    item("failed", failed, page),
    item("delayed", pauses.length ? 0 : delayed, page, "plain"),
  ];
}

/** The other asks have items of their own. */
async function ofClock(base) {
  const agenda = await get(`${base}/agenda`);
  const pages = { erase: "council-records.html", round: "council-seats.html" };
  drawAgenda(agenda, 5);
  return agenda.asks
    .filter(({ what }) => pages[what])
    .map(({ what, message }) => said(message, pages[what], "late"));
}

async function ofReports(base) {
  const [{ total, total_duplicates: duplicates }, { programs }] = await Promise.all([
    get(`${base}/doubts?most=0`),
    get(`${base}/programs/unsubmitted`),
  ]);
  return [
    item("doubts", total, `${CANDIDATES}?show=doubts`, "late"),
    item("duplicates", duplicates, `${CANDIDATES}?show=duplicates`),
    item("unsubmitted", Object.keys(programs).length, toGroup("programs", "unsubmitted")),
  ];
}

async function ofApplications(base, { stage }, { season }) {
  if (stage === "setup" || !season.settings.applications) return [];
  const { programs } = await get(`${base}/programs/activity`);
  const active = season.programs.filter((own) => !own.withdrawn).map(({ id }) => programs[id]);
  const unanswered = active.reduce((sum, own) => sum + own.unanswered, 0);
  return stage === "visits"
    ? [item("no_days", active.filter(hasNoDay).length, toGroup("programs", "no_days"), "plain")]
    : [item("unanswered", unanswered, toGroup("programs", "unanswered"), "plain")];
}

async function ofSeats(base) {
  const [{ counts, programs, at }, rounds] = await Promise.all([
    post(`${base}/placements/search`, { page_size: 1 }),
    get(`${base}/rounds`),
  ]);
  const free = programs.reduce((sum, program) => sum + program.free, 0);
  const page = "council-seats.html";
  return [
    item("round", rounds.under_way !== null, page, "good"),
    item("overdue", counts.overdue, toGroup("seats", "overdue"), "late"),
    item("to_confirm", counts.unconfirmed - counts.overdue, toGroup("seats", "unconfirmed")),
    item("free", at && free, page, "plain"),
  ];
}

export function itemsOfServer({ backups }) {
  if (!backups?.is_overdue) return [];
  const { last_at: at } = backups;
  const text = at ? t("desk.old_backup", { time: formatDay(at) }) : t("desk.no_backup");
  return [said(text, "council-records.html", "warning")];
}

/** What takes longer to find out, as promises. */
export function itemsLater(base, { home, overview }) {
  const more = { open: [ofReports, ofApplications], closed: [ofReports], released: [ofSeats] };
  return [ofJobs, ofOutbox, ofClock, ...(more[overview.phase] ?? [])].map((ask) =>
    ask(base, home, overview),
  );
}
