// @ts-check
// The top of a candidate's page: what counts now, and the one next step.

import { setText, show } from "../lib/dom.js";
import { formatDay, formatTime, formatVisit, programName, whenToReturn } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { reservedBeyond } from "./warnings.js";

/**
 * `standing` is where they sit, once the results are out. `told` is each program's last word.
 * @typedef {object} Known
 * @property {Model<"CandidateState">} state
 * @property {Model<"OwnApplications">} applied
 * @property {Model<"CandidateAftermarket"> | null} standing
 * @property {Model<"ReceivedMessages">["told"]} told
 *
 * @typedef {[text: string, control?: "result" | "apply" | "answer"]} Step
 */

/**
 * @param {Model<"CandidateAftermarket">} standing
 * @returns {Step}
 */
function afterRelease({ seat, offers, confirm_by: due, waits_for: awaited }) {
  const names = offers.filter((own) => own.has_seat).map((own) => programName(own.program));
  if (names.length) return [t("rank.next_offer", { names, count: names.length }), "result"];
  if (!seat) return [t(awaited.length ? "rank.next_waiting" : "rank.next_unplaced"), "result"];
  const facts = { name: programName(seat), date: due && formatTime(due) };
  return [t(due ? "rank.next_confirm" : "rank.next_placed", facts), "result"];
}

/** @param {Known["applied"]} applied */
function nextVisit({ applications }) {
  const coming = applications.flatMap(({ program, day }) =>
    day && !day.is_cancelled && !day.is_past ? [{ program, day }] : [],
  );
  return coming.sort((a, b) => Date.parse(a.day.starts_at) - Date.parse(b.day.starts_at))[0];
}

/**
 * The most pressing first.
 * @param {Known} known
 * @param {string[] | null} draft
 * @returns {Step}
 */
function nextStep(known, draft) {
  const { state, applied, standing } = known;
  const ranking = state.submission?.ranking ?? [];
  if (state.withdrawn) return [t("rank.council_withdrew")];
  const isPressing = standing?.confirm_by || standing?.offers.some((own) => own.has_seat);
  if (standing && (isPressing || state.phase !== "open")) return afterRelease(standing);
  if (state.phase !== "open") return [whenToReturn()];
  if (draft) return [t(draft.length ? "rank.next_draft" : "rank.next_list")];
  if (standing) {
    const seat = standing.seat ? [t("rank.next_placed", { name: programName(standing.seat) })] : [];
    return [[...seat, t("rank.next_round")].join(" "), "result"];
  }
  const [[reserved], visit] = [reservedBeyond(ranking, known), nextVisit(applied)];
  if (reserved) return [t("rank.next_add_reserved", { name: programName(reserved) })];
  if (state.unanswered) return [t("rank.next_answer"), "answer"];
  const asking = applied.applications.find(({ unanswered }) => unanswered);
  if (asking) return [t("rank.next_questions", { name: programName(asking.program) })];
  const calledOff = applied.applications.find(({ day }) => day?.is_cancelled && !day.is_past);
  if (calledOff) return [t("rank.next_called_off", { name: programName(calledOff.program) })];
  if (visit && (ranking.length || Date.parse(visit.day.starts_at) < Date.parse(state.deadline))) {
    const facts = { name: programName(visit.program), time: formatVisit(visit.day) };
    return [t("rank.next_visit", facts)];
  }
  if (ranking.length) return [whenToReturn()];
  const isNew = applied.can_apply && applied.applications.length === 0;
  return isNew ? [t("rank.next_apply"), "apply"] : [t("rank.next_list")];
}

/** @param {Known["state"]} state */
function whatCounts({ submission }) {
  if (!submission) return t("rank.nothing_submitted");
  const [count, time] = [submission.ranking.length, formatDay(submission.receipt.at)];
  return t(count ? "rank.submitted" : "rank.withdrawn", { count, time });
}

/**
 * @param {Known} known
 * @param {string[] | null} draft this device's list, if it is not the submitted one
 */
export function drawStatus(known, draft) {
  const { state } = known;
  const [text, control] = nextStep(known, draft);
  const isOpen = state.phase === "open" && !state.withdrawn;
  setText("greeting", state.name ? t("site.hello", { name: state.name }) : t("rank.title"));
  setText("submitted-status", whatCounts(state));
  setText("deadline", formatTime(state.deadline));
  show("list-facts", isOpen || !(known.standing || state.withdrawn));
  show("deadline-fact", isOpen);
  setText("draft-status", t(isOpen ? "rank.draft" : "rank.draft_too_late"));
  show("draft-status", draft);
  setText("next-step", text);
  show("own-answers", state.questions);
  for (const own of ["result", "apply", "answer"]) show(`next-${own}`, own === control);
}
