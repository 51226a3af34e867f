// After the release: the list of those still looking, offers, and giving up a seat.

import { get, post } from "../lib/api.js";
import { actionOf, byId, confirmed, copy, fillList, show } from "../lib/dom.js";
import { attempt, onClick, onSubmit } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { t } from "../lib/wording.js";

const BASE = "candidate/aftermarket";

/** `showSeat(program, isNews)` draws the place that the candidate holds now. */
export async function openAftermarket(showSeat) {
  let state;

  function draw(latest) {
    const isNews = state !== undefined && state.seat !== latest.seat;
    state = latest;
    showSeat(state.seat, isNews);
    show("giving-up", state.seat);
    show("looking", !state.seat);
    show("join", !state.seeking);
    show("joined", state.seeking);
    show("with-seats", state.with_seats.length > 0);
    show("no-seats", state.with_seats.length === 0);
    fillList(byId("with-seats").querySelector("ul"), state.with_seats.map(programName));
    byId("offers").replaceChildren(...state.offers.map(offerItem));
    return isNews;
  }

  async function act(action, asked) {
    try {
      if (!draw(await post(`${BASE}/${action}`, asked))) byId("looking-heading").focus();
    } catch (failure) {
      if (failure.status === 409) draw(await get(BASE));
      throw failure;
    }
  }

  function offerItem({ program, has_seat: hasSeat }) {
    const name = programName(program);
    const standing = t(hasSeat ? "result.offer_open" : "result.offer_full");
    const item = copy("offer", { title: t("result.offer", { name }), state: standing });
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

  onSubmit("join", () => act("seeking", { seeking: true, note: byId("note").value }));
  onClick("leave", () => act("seeking", { seeking: false }));
  onClick("give-up", async () => {
    const program = state.seat;
    const question = t("result.confirm_give_up", { name: programName(program) });
    if (await confirmed(question)) await act("give-up", { program });
  });
  draw(await get(BASE));
}
