import { nameSeason, startCouncil } from "../council/shell.js";
import { get } from "../lib/api.js";
import { byId, copy, show } from "../lib/dom.js";
import { formatNumber, inLanguage, language, t } from "../lib/wording.js";

function figureOf({ statistics, ...known }, name) {
  if (name === "first_choice_share" && statistics?.matched) {
    return (statistics.first_choices / statistics.matched).toLocaleString(language, {
      style: "percent",
    });
  }
  const count = known[name] ?? statistics?.[name];
  return count === undefined ? "–" : formatNumber(count);
}

async function drawYears() {
  const { years } = await get("council/years");
  for (const year of years) {
    const pending = !year.statistics && t("desk.not_released");
    byId("year-names").append(copy("year-name", { title: inLanguage(year.title), pending }));
    for (const row of document.querySelectorAll("[data-row]"))
      row.insertCell().textContent = figureOf(year, row.dataset.row);
  }
  show("years", years.length > 0);
}

startCouncil(nameSeason, drawYears);
