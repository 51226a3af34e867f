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

function showResult({ program, ranking, receipt }) {
  if (program === null) {
    setText("unplaced-why", t(ranking.length ? "result.unplaced_why" : "result.no_list"));
  } else {
    const place = ranking.indexOf(program) + 1;
    setText("program-name", programName(program));
    setText("program-where", whereIs(listingOf(program)));
    setText("choice-number", t("result.choice", { count: place }));
  }
  showStep(program === null ? "unplaced" : "placed");
  show("counted", ranking.length > 0);
  fillList(byId("counted-list"), ranking.map(programName));
  byId("counted-receipt").replaceChildren(receipt ? receiptOf(receipt) : "");
}

start("candidate", async () => {
  const { season, name, result } = await get("candidate/result");
  useSeason(season);
  setText("greeting", name ? t("site.hello", { name }) : "");
  setText("return-when", whenToReturn());
  if (result) showResult(result);
  else showStep("waiting");
});
