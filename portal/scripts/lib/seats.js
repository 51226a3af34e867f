// How every page words a seat's status and its history.

import { slotOf } from "./dom.js";
import { formatDay, programName } from "./season.js";
import { t } from "./wording.js";

export function eventLine({ at, how, before, program }) {
  const what = t(`placements.how_${how}`);
  return t("placements.event", { time: formatDay(at), what, name: programName(program ?? before) });
}

/** Fill the slots `status` and `due` of a row or a card. */
export function showStatus(element, { status, confirm_by: due }) {
  const [tag, date] = [slotOf(element, "status"), slotOf(element, "due")];
  tag.textContent = status ? t(`placements.${status}`) : "";
  tag.className = `tag ${{ confirmed: "good", overdue: "late" }[status] ?? "warning"}`;
  tag.hidden = !status;
  date.textContent = due ? t("placements.due", { date: formatDay(due) }) : "";
  date.hidden = !due;
}
