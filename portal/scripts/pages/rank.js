import { download, get, post } from "../lib/api.js";
import { byId, copy, fillList, fillProblems, setText, show, showStep } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { clearProblems, fieldFailure, onClick } from "../lib/problems.js";
import { formatTime, programName, receiptOf, useSeason, whenToReturn } from "../lib/season.js";
import { onDevice } from "../lib/storage.js";
import { submit } from "../lib/submitting.js";
import { t } from "../lib/wording.js";
import { fetchApplications } from "../rank/applying.js";
import { Editor } from "../rank/editor.js";
import { lastMessages, warningsAbout } from "../rank/warnings.js";
import { nextStep, offerApplications } from "../rank/year.js";

let state;
let editor;
let toSubmit = [];
// What the candidate knows besides their list: their applications, messages and seat.
const known = {};

const submitted = () => state.submission?.ranking ?? [];
const draftKey = () => `draft:${state.handle}`;
const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);
const fillPrograms = (id, ranking) => fillList(byId(id), ranking.map(programName));

function inTouchWith() {
  const ids = [...known.told.keys(), ...known.applied.applications.map(({ program }) => program)];
  return new Set(ids.filter((id) => known.told.get(id) !== "declined"));
}

/** Someone who joined during a correction has no standing yet. */
function fetchStanding() {
  return get("candidate/aftermarket").catch((failure) => {
    if (failure.status === 404) return null;
    throw failure;
  });
}

function keepDraft() {
  const isDraft = !isSame(editor.ranking, submitted());
  onDevice.set(draftKey(), isDraft ? editor.ranking : null);
  drawStatus();
}

function submittedStatus() {
  if (!state.submission) return t("rank.nothing_submitted");
  const time = formatTime(state.submission.receipt.at);
  const count = submitted().length;
  return count ? t("rank.submitted", { count, time }) : t("rank.withdrawn", { time });
}

function drawWarnings(id, ranking) {
  const warnings = warningsAbout(ranking, {
    season: state.season,
    met: inTouchWith(),
    told: known.told,
  });
  fillProblems(
    byId(id),
    warnings.map((message) => ({ message })),
  );
}

function drawStatus() {
  const isOpen = state.phase === "open";
  const next = nextStep(state, known);
  setText("next-step", next);
  show("next-line", next);
  show("next-result", state.season.released);
  drawWarnings("list-warnings", editor.ranking);
  show("council-withdrew", state.withdrawn);
  setText("greeting", state.name ? t("site.hello", { name: state.name }) : "");
  setText("submitted-status", submittedStatus());
  setText("deadline", formatTime(state.deadline));
  setText("draft-text", t(isOpen ? "rank.draft" : "rank.draft_too_late"));
  show("draft-status", !isSame(editor.ranking, submitted()));
  show("to-withdraw", submitted().length > 0 && !state.season.in_round);
}

function showCheck(ranking) {
  toSubmit = ranking;
  const kind = ranking.length ? "check" : "check_withdrawal";
  setText("check-heading", t(`rank.${kind}`));
  setText("check-text", t(`rank.${kind}_text`));
  setText("submit", t(`rank.${kind}_button`));
  fillPrograms("check-list", ranking);
  drawWarnings("check-warnings", ranking);
  show("check-only-one", ranking.length === 1);
  showStep("check", { focus: true });
}

function showReceipt() {
  const isWithdrawal = submitted().length === 0;
  setText("receipt-heading", t(isWithdrawal ? "rank.withdrawal_received" : "rank.received"));
  byId("own-receipt").replaceChildren(receiptOf(state.submission.receipt));
  show("mailed", state.submission.mailed);
  fillPrograms("receipt-list", submitted());
  const then = state.season.in_round ? t("rank.round_next") : whenToReturn();
  const next = isWithdrawal ? t("rank.withdrawal_next") : `${t("rank.next")} ${then}`;
  setText("receipt-next", next);
  const isAsked = known.standing?.is_asked_to_wait && !known.standing.waits;
  show("ask-to-wait", isAsked);
  show("receipt-next", !isAsked);
  showStep("receipt", { focus: true });
}

function showClosed() {
  setText("closed-text", t(submitted().length ? "rank.closed_counts" : "rank.closed_nothing"));
  fillPrograms("closed-list", submitted());
  const receipt = state.submission?.receipt;
  byId("closed-receipt").replaceChildren(receipt ? receiptOf(receipt) : "");
  showStep("closed");
}

function showRound({ seat, waits }) {
  const lines = [t("rank.round")];
  if (seat) lines.push(t("rank.round_seat", { name: programName(seat) }));
  if (!waits) lines.push(t("rank.round_not_waiting"));
  setText("round-text", lines.join(" "));
  show("round-notice", true);
}

function showMessages(messages) {
  const items = messages.map(({ subject, at, paragraphs }) =>
    copy("message", { subject, time: formatTime(at), text: paragraphs.join("\n\n") }),
  );
  byId("message-list").replaceChildren(...items);
  setText("messages-title", t("rank.messages", { count: messages.length }));
  show("messages", messages.length > 0);
  const seenKey = `messages:${state.handle}`;
  byId("messages").open = messages.length > (onDevice.get(seenKey) ?? 0);
  if (messages.length && !state.acting) onDevice.set(seenKey, messages.length);
}

async function send() {
  const content = JSON.stringify({ ranking: toSubmit });
  const replaces = state.submission?.revision ?? state.revision;
  try {
    state.submission = await submit("candidate", new Blob([content]), replaces, content);
  } catch (failure) {
    // Closed, or changed from another device: show what is true now, and keep the draft.
    if (failure.status === 409) {
      state = await get("candidate");
      keepDraft();
      if (state.phase !== "open") showClosed();
    }
    throw failure;
  }
  editor.ranking = submitted();
  keepDraft();
  // The list counts already, so its receipt shows even if this fails.
  if (state.season.in_round) known.standing = await fetchStanding().catch(() => known.standing);
  showReceipt();
}

async function sayIfWaiting(waits) {
  const asked = { seat: known.standing.seat, waits };
  known.standing = await post("candidate/aftermarket/answer", asked);
  showRound(known.standing);
  show("ask-to-wait", false);
  setText("receipt-next", t(waits ? "rank.round_next" : "rank.round_not_waiting"));
  show("receipt-next", true);
  byId("receipt-heading").focus();
}

function listen() {
  onClick("wait-yes", () => sayIfWaiting(true));
  onClick("wait-no", () => sayIfWaiting(false));
  onClick("to-check", () => {
    if (editor.ranking.length === 0) throw fieldFailure("search", t("rank.add_first"));
    showCheck(editor.ranking);
  });
  onClick("to-withdraw", () => showCheck([]));
  onClick("submit", send, t("site.not_submitted"));
  onClick("own-data", () => download("candidate/data.html", t("site.own_data_file")));
  onClick("print", () => print());
  onClick("discard", () => {
    editor.ranking = submitted();
    keepDraft();
    showStep(state.phase === "open" ? "edit" : "closed", { focus: true });
  });
  for (const button of document.querySelectorAll("[data-action=edit]")) {
    button.addEventListener("click", () => {
      clearProblems();
      showStep("edit", { focus: true });
    });
  }
}

start("candidate", async () => {
  const asked = [get("candidate"), get("candidate/messages"), fetchApplications()];
  const [first, { messages }, applied] = await Promise.all(asked);
  state = first;
  useSeason(state.season, state.acting);
  showMessages(messages);
  const isRound = state.season.in_round && state.phase === "open";
  const standing = state.season.released ? await fetchStanding() : null;
  Object.assign(known, { applied, standing, told: lastMessages(messages) });
  if (isRound && standing) showRound(standing);
  offerApplications(applied, (latest) => {
    known.applied = latest;
    drawStatus();
  });
  editor = new Editor(state.season.programs, keepDraft, inTouchWith(), isRound ? standing : null);
  editor.ranking = onDevice.get(draftKey()) ?? submitted();
  keepDraft();
  listen();
  if (state.phase === "open") showStep("edit");
  else showClosed();
});
