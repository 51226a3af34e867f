// After the release: the seat held now, the list of those still looking, and offers.

import { get, post } from "../lib/api.js";
import { actionOf, byId, confirmed, copy, fillList, fillSentences, show } from "../lib/dom.js";
import { attempt, onClick, onSubmit } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { eventLine } from "../lib/seats.js";
import { t } from "../lib/wording.js";
import { SeatAnswer } from "./seat-answer.js";

const BASE = "candidate/aftermarket";

/** `showSeat(state, isNews)` draws the place that the candidate holds now. */
export async function openAftermarket(season, showSeat) {
  let state;
  const answer = new SeatAnswer(season, act, giveUp);

  function draw(latest) {
    const isNews = state !== undefined && state.seat !== latest.seat;
    state = latest;
    showSeat(state, isNews);
    answer.draw(state);
    fillSentences(byId("history-list"), state.history.map(eventLine));
    show("history", state.history.length > 0);
    show("giving-up", state.seat && !state.status);
    show("looking", !state.seat);
    show("join", !state.seeking);
    show("joined", state.seeking);
    show("with-seats", state.with_seats.length > 0);
    show("no-seats", state.with_seats.length === 0);
    fillList(byId("with-seats").querySelector("ul"), state.with_seats.map(programName));
    const offered = (hasSeat) => state.offers.filter((own) => own.has_seat === hasSeat);
    byId("offers").replaceChildren(...offered(true).map(offerItem));
    byId("offers-gone").replaceChildren(...offered(false).map(offerItem));
    return isNews;
  }

  async function act(action, asked, heading = "looking-heading") {
    try {
      if (!draw(await post(`${BASE}/${action}`, asked))) byId(heading).focus();
    } catch (failure) {
      if (failure.status === 409) draw(await get(BASE));
      throw failure;
    }
  }

  function offerItem({ program, has_seat: hasSeat }) {
    const name = programName(program);
    const standing = t(hasSeat ? "result.offer_open" : "result.offer_full");
    const item = copy("offer", {
      title: t(hasSeat ? "result.offer" : "result.offer_gone", { name }),
      state: standing,
    });
    actionOf(item, "accept").hidden = !hasSeat;
    for (const action of ["accept", "decline"]) {
      actionOf(item, action).addEventListener("click", ({ currentTarget }) =>
        attempt(currentTarget, async () => {
          if (await confirmed(t(`result.confirm_${action}`, { name })))
            await act(action, { program });
        }),
      );
    }
    return item;
  }

  async function giveUp() {
    const program = state.seat;
    const question = [t("result.confirm_give_up", { name: programName(program) })];
    if (season.settings.waiting_lists) question.push(t("seat.after_giving_up"));
    if (await confirmed(question.join(" "))) await act("give-up", { program });
  }

  onSubmit("join", () => act("seeking", { seeking: true, note: byId("note").value }));
  onClick("leave", () => act("seeking", { seeking: false }));
  onClick("give-up", giveUp);
  draw(await get(BASE));
  return state;
}
