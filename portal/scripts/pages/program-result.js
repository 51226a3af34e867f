import { get } from "../lib/api.js";
import { balanceTable } from "../lib/balance.js";
import { byId, copy, setText, show, showStep } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { programName, receiptOf, useSeason, whenToReturn } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { pickProgram } from "../program/picker.js";

async function open({ id, handle }) {
  const { result } = await get(`programs/${handle}/result`);
  showStep(result ? "released" : "waiting");
  if (!result) return;
  const { group, capacity, balance, receipt } = result;
  setText("program-name", programName(id));
  const fill = t("result.fill", { count: group.length, seats: capacity });
  setText("fill", receipt ? fill : t("result.no_report"));
  byId("group").replaceChildren(...group.map((member) => copy("member", member)));
  show("group-table", group.length > 0);
  byId("own-balance").replaceChildren(balanceTable(balance));
  show("balance-card", balance.length > 0);
  byId("counted-receipt").replaceChildren(receipt ? receiptOf(receipt) : "");
  show("counted", receipt);
}

start("staff", async () => {
  const { season, programs } = await get("programs");
  useSeason(season);
  setText("return-when", whenToReturn());
  await pickProgram(programs, (id) => open(programs.find((program) => program.id === id)));
});
