import { download, get } from "../lib/api.js";
import { byId, copy, setText, show, showStep } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { onClick } from "../lib/problems.js";
import { programName, receiptOf, useSeason, whenToReturn } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { Aftermarket } from "../program/aftermarket.js";
import { offerCosts } from "../program/costs.js";
import { Group } from "../program/group.js";
import { sayOutcome, writeNotice } from "../program/notice-form.js";
import { pickProgram } from "../program/picker.js";

const aftermarket = new Aftermarket();
const now = new Group();
let shown;

async function open({ id, handle }) {
  const { result } = await get(`programs/${handle}/result`);
  shown = { id, handle };
  setText("notice-outcome", "");
  showStep(result ? "released" : "waiting");
  if (!result) return;
  const { group, capacity, receipt } = result;
  setText("program-name", programName(id));
  const fill = t("result.fill", { count: group.length, seats: capacity });
  setText("official-fill", receipt ? fill : t("result.no_report"));
  byId("official-group").replaceChildren(...group.map((member) => copy("member", member)));
  byId("counted-receipt").replaceChildren(receipt ? receiptOf(receipt) : "");
  show("counted", receipt);
  offerCosts(`programs/${handle}`);
  await Promise.all([now, aftermarket].map((part) => part.open(`programs/${handle}/aftermarket`)));
}

start("staff", async () => {
  const { season, programs, acting } = await get("programs");
  useSeason(season, acting);
  setText("return-when", whenToReturn());
  onClick("download", () => download(`programs/${shown.handle}/result.xlsx`, `${shown.id}.xlsx`));
  onClick("write-group", () =>
    writeNotice({
      base: `programs/${shown.handle}`,
      to: { audience: "group" },
      title: t("notice.title_group"),
      onSent: sayOutcome,
    }),
  );
  await pickProgram(programs, (id) => open(programs.find((program) => program.id === id)));
});
