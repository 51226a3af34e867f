// @ts-check

import { download, Failure, get, post } from "../lib/api.js";
import { byId, copy, fillList, fillSentences, setText, show, showStep } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { clearProblems, fieldFailure, onClick } from "../lib/problems.js";
import { programName, receiptOf, useSeason, whenToReturn } from "../lib/season.js";
import { onDevice } from "../lib/storage.js";
import { submit } from "../lib/submitting.js";
import { t } from "../lib/wording.js";
import { offerApplications } from "../rank/applications.js";
import { Editor } from "../rank/editor.js";
import { drawMessages } from "../rank/messages.js";
import { drawStatus } from "../rank/status.js";
import { leaveViews, showView, startViews } from "../rank/views.js";
import { inTouchWith, isHopeless, remarkOn, reservedBeyond } from "../rank/warnings.js";

/** @type {import("../rank/status.js").Known} */
let known;
/** @type {Editor} */
let editor;
/** @type {string[]} */
let toSubmit = [];

const submitted = () => known.state.submission?.ranking ?? [];
const draftKey = () => `draft:${known.state.handle}`;
const isDraft = () => JSON.stringify(editor.ranking) !== JSON.stringify(submitted());
const canEdit = () => known.state.phase === "open" && !known.state.withdrawn;

const LOOK_EVERY = 20_000;
const PINNED_AT_MOST = 5;

/** Someone who joined during a correction has no standing yet. */
function fetchStanding() {
  return get("candidate/aftermarket").catch((failure) => {
    if (failure.status === 404) return null;
    throw failure;
  });
}

/** @param {string} view where the submitted list and its receipt go */
function fillSubmitted(view) {
  const receipt = known.state.submission?.receipt;
  fillList(byId(`${view}-list`), submitted().map(programName));
  byId(`${view}-receipt`).replaceChildren(receipt ? receiptOf(receipt) : "");
}

/**
 * What is about the whole list. Each program has its own remark beside it.
 * @param {string} id
 * @param {string[]} ranking
 */
function drawWarnings(id, ranking) {
  const warnings = [
    ...(isHopeless(ranking, known) ? [t("rank.nothing_in_play")] : []),
    ...reservedBeyond(ranking, known).map((own) =>
      t("rank.reserved_missing", { name: programName(own) }),
    ),
    ...(ranking.some((own) => remarkOn(own, ranking, known).isUnmet) ? [t("rank.must_meet")] : []),
  ];
  fillSentences(byId(id).querySelector("ul"), warnings);
  show(id, warnings.length > 0);
}

function draw() {
  const { season, submission, withdrawn } = known.state;
  const [isOpen, hasList] = [canEdit(), !withdrawn && submitted().length > 0];
  // The status can grow, and what is under the finger must stay there.
  const top = () => byId("views").getBoundingClientRect().top;
  const before = top();
  drawStatus(known, isDraft() ? editor.ranking : null);
  if (scrollY > 0) scrollBy(0, top() - before);
  drawWarnings("list-warnings", editor.ranking);
  const heading = isDraft() ? "rank.your_draft" : hasList ? "rank.counts" : "rank.your_list";
  setText("list-heading", t(isOpen ? heading : withdrawn ? "rank.your_list" : "site.closed"));
  byId("ranking").classList.toggle("draft", isDraft());
  byId("views").classList.toggle("closed", !isOpen);
  byId("views").classList.toggle("short", editor.ranking.length <= PINNED_AT_MOST);
  for (const id of ["editing", "tab-programs", "dock"]) show(id, isOpen);
  if (isOpen && known.standing) showRound(known.standing);
  show("to-check", isDraft() || !submission);
  show("discard", isDraft());
  show("to-withdraw", isOpen && hasList && !season.in_round);
  show("closed-nothing", !isOpen && !hasList);
  show("counted", isOpen ? submission : hasList);
  setText("counted-title", t(isOpen && !isDraft() ? "rank.receipt" : "rank.counts"));
  if (!isOpen) byId("counted").setAttribute("open", "");
  fillSubmitted("counted");
  if (isOpen && !isDraft()) show("counted-list", false);
}

function keepDraft() {
  onDevice.set(draftKey(), isDraft() ? editor.ranking : null);
  draw();
}

/** Ask what counts now. A draft stays. Returns whether another list has been submitted meanwhile. */
async function refresh() {
  const before = known.state.submission?.receipt.code;
  const state = await get("candidate");
  const standing = state.season.released ? await fetchStanding() : null;
  if (before !== known.state.submission?.receipt.code) return false; // this tab was quicker
  const [hadDraft, isNews] = [isDraft(), before !== state.submission?.receipt.code];
  Object.assign(known, { state, standing });
  useSeason(state.season, state.acting);
  if (isNews && !hadDraft) editor.ranking = submitted();
  draw();
  if (isNews && isDraft()) byId("counted").setAttribute("open", "");
  if ((isNews || !canEdit()) && byId("submit").offsetParent) showView("list");
  return isNews;
}

/** Follow another tab, and notice the deadline. What cannot be asked now is asked the next time. */
function stayTrue() {
  const look = () => document.hidden || refresh().catch(() => {});
  document.addEventListener("visibilitychange", look);
  setInterval(
    () => canEdit() && Date.now() > Date.parse(known.state.deadline) && look(),
    LOOK_EVERY,
  );
  addEventListener("storage", ({ key }) => {
    if (key !== draftKey()) return;
    editor.ranking = onDevice.get(key) ?? submitted();
    draw();
    if (byId("submit").offsetParent) showView("list");
    look();
  });
}

/** @param {string[]} ranking */
function showCheck(ranking) {
  toSubmit = ranking;
  const kind = ranking.length ? "check" : "check_withdrawal";
  setText("check-heading", t(`rank.${kind}`));
  setText("check-text", t(`rank.${kind}_text`));
  setText("submit", t(`rank.${kind}_button`));
  byId("check-list").replaceChildren(
    ...ranking.map((id) =>
      copy("checked", { name: programName(id), ...remarkOn(id, ranking, known) }),
    ),
  );
  drawWarnings("check-warnings", ranking);
  show("check-only-one", ranking.length === 1);
  leaveViews("check");
}

/** @param {boolean} isMailed */
function showReceipt(isMailed) {
  const { state, standing } = known;
  const isWithdrawal = submitted().length === 0;
  setText("receipt-heading", t(isWithdrawal ? "rank.withdrawal_received" : "rank.received"));
  fillSubmitted("own");
  show("mailed", isMailed);
  const then = state.season.in_round ? t("rank.round_next") : whenToReturn();
  setText("receipt-next", isWithdrawal ? t("rank.withdrawal_next") : `${t("rank.next")} ${then}`);
  const isAsked = standing?.is_asked_to_wait && !standing.waits;
  show("ask-to-wait", isAsked);
  show("receipt-next", !isAsked);
  show("receipt-result", standing);
  showStep("receipt", { focus: true });
}

/** @param {Model<"CandidateAftermarket">} standing */
function showRound({ seat, waits }) {
  const lines = [t("rank.round")];
  const key = seat && editor.ranking.includes(seat) ? "round_seat" : "round_seat_unlisted";
  if (seat) lines.push(t(`rank.${key}`, { name: programName(seat) }));
  if (!waits) lines.push(t("rank.round_not_waiting"));
  setText("round-text", lines.join(" "));
  show("round-text", true);
}

async function send() {
  const content = JSON.stringify({ ranking: toSubmit });
  const replaces = known.state.submission?.revision ?? known.state.revision;
  /** @type {Model<"RankingReceipt">} */
  let receipt;
  try {
    receipt = await submit("candidate", new Blob([content]), replaces, content);
  } catch (failure) {
    // Closed, or changed from another device: show what is true now, and keep the draft.
    if (failure instanceof Failure && failure.status === 409 && (await refresh())) {
      throw fieldFailure("counted-title", t("rank.other_list"));
    }
    throw failure;
  }
  known.state.submission = receipt;
  // The list counts already, so its receipt shows even if this fails.
  if (known.standing) known.standing = await fetchStanding().catch(() => known.standing);
  editor.ranking = submitted();
  keepDraft();
  showReceipt(receipt.mailed);
}

/** @param {boolean} waits */
async function sayIfWaiting(waits) {
  const asked = { seat: known.standing?.seat ?? null, waits };
  known.standing = await post("candidate/aftermarket/answer", asked);
  draw();
  show("ask-to-wait", false);
  setText("receipt-next", t(waits ? "rank.round_next" : "rank.round_not_waiting"));
  show("receipt-next", true);
  byId("receipt-heading").focus();
}

function listen() {
  onClick("wait-yes", () => sayIfWaiting(true));
  onClick("wait-no", () => sayIfWaiting(false));
  onClick("to-check", () => {
    if (editor.ranking.length > 0) return showCheck(editor.ranking);
    showView("programs");
    throw fieldFailure("search", t("rank.add_first"));
  });
  onClick("to-withdraw", () => showCheck([]));
  onClick("submit", send, t("site.not_submitted"));
  onClick("own-data", () => download("candidate/data.html", t("site.own_data_file")));
  onClick("print", () => print());
  onClick("discard", () => {
    editor.change(submitted(), t("rank.discarded"));
    byId("list-heading").focus();
  });
  for (const button of document.querySelectorAll("[data-action=edit]")) {
    button.addEventListener("click", () => {
      clearProblems();
      showView("list");
    });
  }
}

start("candidate", async () => {
  const [state, { messages, told }, applied] = await Promise.all([
    get("candidate"),
    get("candidate/messages"),
    get("candidate/applications"),
  ]);
  useSeason(state.season, state.acting);
  known = { state, applied, told, standing: state.season.released ? await fetchStanding() : null };
  const isOpen = canEdit();
  editor = new Editor(state.season.programs, {
    met: inTouchWith(known),
    standing: isOpen ? known.standing : null,
    remarkOn: (/** @type {string} */ id, /** @type {string[]} */ all) => remarkOn(id, all, known),
    onChange() {
      clearProblems();
      keepDraft();
    },
  });
  editor.ranking = onDevice.get(draftKey()) ?? submitted();
  offerApplications(applied, (/** @type {typeof applied} */ latest) => {
    known.applied = latest;
    editor.draw();
    draw();
  });
  const markRead = drawMessages(messages, state);
  const isEmpty = isOpen && !state.submission && editor.ranking.length === 0;
  startViews(isEmpty ? "programs" : "list", (view) => view === "messages" && markRead());
  draw();
  show("view-tabs", isOpen || messages.length + applied.applications.length > 0);
  listen();
  stayTrue();
});
