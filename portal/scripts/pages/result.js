import { get } from "../lib/api.js";
import { byId, copy, fillList, setText, show, showStep } from "../lib/dom.js";
import { start } from "../lib/page.js";
import {
  formatDay,
  listingOf,
  programName,
  receiptOf,
  useSeason,
  whenToReturn,
  whereIs,
} from "../lib/season.js";
import { t } from "../lib/wording.js";
import { openAftermarket } from "../rank/aftermarket.js";
import { listMessages } from "../rank/messages.js";
import { offerSurvey } from "../rank/survey.js";

const LEAVING = { lapsed: "seat.lapsed", withdrawn: "seat.withdrawn", closed: "seat.closed" };
const ARRIVING = {
  offer: "result.by_offer",
  round: "seat.by_round",
  moved_up: "seat.by_moving_up",
};

/** `seat` is where the candidate is now, which may not be where the match placed them. */
function showSeat({ program, ranking }, { seat, history, offers, confirm_by: due }, focus) {
  const how = history.at(-1)?.how;
  const official = program
    ? t("result.official", { name: programName(program) })
    : t("result.official_none");
  setText("official", seat === program ? "" : official);
  if (seat === null) {
    setText("unplaced-why", t(ranking.length ? "result.unplaced_why" : "result.no_list"));
    setText("given-up-heading", t(LEAVING[how] ?? "result.given_up"));
    const hasOffer = offers.some((own) => own.has_seat);
    showStep(hasOffer ? "offered" : how ? "given-up" : "unplaced", { focus });
    return;
  }
  const choice = t("result.choice", { count: ranking.indexOf(seat) + 1 });
  setText("program-name", programName(seat));
  setText("program-where", whereIs(listingOf(seat)));
  setText("choice-number", how ? t(ARRIVING[how] ?? "seat.by_council") : choice);
  setText(
    "placed-next",
    due ? t("seat.confirm_below", { date: formatDay(due) }) : t("result.placed_next"),
  );
  showStep("placed", { focus });
}

/** The rest of their messages are beside their list. */
function showNotices(messages, seat) {
  const own = messages.filter(
    ({ program, is_to_group: isToGroup }) => isToGroup && program === seat,
  );
  listMessages(own);
  show("notices", own.length > 0);
}

start("candidate", async () => {
  const {
    season,
    acting,
    name,
    withdrawn,
    result,
    in_round: later,
    reasons,
  } = await get("candidate/result");
  useSeason(season, acting);
  setText("greeting", name ? t("site.hello", { name }) : t("result.title"));
  setText("return-when", whenToReturn());
  if (withdrawn || !result) {
    showStep(withdrawn ? "withdrawn" : "waiting");
    return;
  }
  const { ranking, receipt } = later ?? result;
  show("counted", ranking.length > 0);
  setText("counted-heading", t(later ? "result.counted_in_round" : "result.counted"));
  fillList(byId("counted-list"), ranking.map(programName));
  byId("counted-receipt").replaceChildren(receipt ? receiptOf(receipt) : "");
  byId("reason-list").replaceChildren(
    ...reasons.map(({ program, text }) => copy("reason", { name: programName(program), text })),
  );
  const { messages } = await get("candidate/messages");
  const state = await openAftermarket(season, (now, isNews) => {
    showNotices(messages, now.seat);
    showSeat(result, now, isNews);
    // They are about the match, and so about no seat that has changed since.
    show("reasons", reasons.length > 0 && now.seat === result.program);
  });
  if (season.settings.survey && !state.has_answered_survey && !acting) offerSurvey();
});
