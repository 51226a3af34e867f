// Confirming a seat, and waiting or not for the programs above it.

import { byId, fillList, setText, show } from "../lib/dom.js";
import { fieldFailure, onClick, onSubmit } from "../lib/problems.js";
import { formatTime, programName } from "../lib/season.js";
import { t } from "../lib/wording.js";

function headingOf({ seat, status, waits, waits_for: awaited, is_asked_to_wait: isAsked }) {
  if (isAsked && (!seat || status === "confirmed"))
    return t(waits ? "seat.still_waiting" : "seat.now_waiting");
  if (awaited.length && !seat) return t("seat.waiting");
  if (!seat) return t(waits ? "seat.nothing_to_wait_for" : "seat.not_waiting");
  return t(status === "confirmed" ? "seat.confirmed" : "seat.confirm");
}

export class SeatAnswer {
  #season;
  #state;

  /** `act(action, asked, heading)` posts and draws the page again. `giveUp` asks first. */
  constructor(season, act, giveUp) {
    this.#season = season;
    const answer = (waits) => act("answer", { seat: this.#state.seat, waits }, "answer-heading");
    onClick("stop-waiting", () => answer(false));
    onClick("wait-again", () => answer(true));
    onClick("change-answer", () => {
      this.#showForm(true);
      byId("answer-form").querySelector(":checked")?.focus();
    });
    onSubmit("answer-form", () => {
      const chosen = new FormData(byId("answer-form")).get("answer");
      if (!chosen) throw fieldFailure("choose-accept", t("seat.needs_answer"));
      return chosen === "leave" ? giveUp() : answer(chosen === "wait");
    });
  }

  draw(state) {
    this.#state = state;
    const { seat, status, waits, above, is_asked_to_wait: isAsked } = state;
    const { confirm_by: due, round_deadline: roundEnd } = state;
    const hasLists = this.#season.settings.waiting_lists;
    const canWait = hasLists && (above.length > 0 || Boolean(roundEnd));
    show("answer", status || (!seat && canWait));
    setText("answer-heading", headingOf(state));
    const dueKey = status === "overdue" ? "seat.overdue" : "seat.due";
    setText("answer-due", due ? t(dueKey, { date: formatTime(due) }) : "");
    show("answer-due", due);
    show("waiting-for", state.waits_for.length > 0);
    fillList(byId("waiting-list"), above.map(programName));
    setText("waiting-means", t(seat ? "seat.moving_means" : "seat.waiting_means"));
    setText(
      "answer-text",
      t(waits ? "seat.waits_on" : seat ? "seat.stays" : "seat.not_waiting_text"),
    );
    show("answer-text", waits ? isAsked : !seat || (status === "confirmed" && canWait));
    show("stop-waiting", !seat && waits);
    show("wait-again", !seat && !waits);
    this.#drawOptions(canWait);
    this.#showForm(status && (status !== "confirmed" || isAsked));
    show("round", roundEnd);
    if (roundEnd) {
      byId("answer")[due ? "after" : "before"](byId("round"));
      const date = formatTime(roundEnd);
      setText("round-text", t(waits ? "seat.round_text" : "seat.round_not_waiting", { date }));
    }
  }

  #drawOptions(canWait) {
    const { seat, status, waits, above } = this.#state;
    if (!seat) return;
    const names = { name: programName(seat), above: above.map(programName) };
    setText("accept-hint", t(canWait ? "seat.accept_hint" : "seat.accept_only_hint", names));
    setText("wait-hint", t(above.length ? "seat.wait_hint" : "seat.wait_added_hint", names));
    setText("leave-hint", t("result.give_up_text"));
    show("option-wait", canWait);
    byId("answer-form").reset();
    if (status === "confirmed")
      byId(waits && canWait ? "choose-wait" : "choose-accept").checked = true;
  }

  #showForm(isShown) {
    show("answer-form", isShown);
    show("change-answer", !isShown && this.#state.status);
  }
}
