import { get } from "../lib/api.js";
import { byId, fillList, setText, show, showStep } from "../lib/dom.js";
import { start } from "../lib/page.js";
import {
  listingOf,
  programName,
  receiptOf,
  useSeason,
  whenToReturn,
  whereIs,
} from "../lib/season.js";
import { t } from "../lib/wording.js";
import { openAftermarket } from "../rank/aftermarket.js";

/** `seat` is where the candidate is now, which the aftermarket may have changed. */
function showSeat({ program, ranking }, seat, focus) {
  const official = program
    ? t("result.official", { name: programName(program) })
    : t("result.official_none");
  setText("official", seat === program ? "" : official);
  if (seat === null) {
    setText("unplaced-why", t(ranking.length ? "result.unplaced_why" : "result.no_list"));
    showStep(program ? "given-up" : "unplaced", { focus });
    return;
  }
  const choice = t("result.choice", { count: ranking.indexOf(seat) + 1 });
  setText("program-name", programName(seat));
  setText("program-where", whereIs(listingOf(seat)));
  setText("choice-number", seat === program ? choice : t("result.by_offer"));
  showStep("placed", { focus });
}

start("candidate", async () => {
  const { season, acting, name, result } = await get("candidate/result");
  useSeason(season, acting);
  setText("greeting", name ? t("site.hello", { name }) : "");
  setText("return-when", whenToReturn());
  if (!result) {
    showStep("waiting");
    return;
  }
  show("counted", result.ranking.length > 0);
  fillList(byId("counted-list"), result.ranking.map(programName));
  byId("counted-receipt").replaceChildren(result.receipt ? receiptOf(result.receipt) : "");
  await openAftermarket((seat, isNews) => showSeat(result, seat, isNews));
});
