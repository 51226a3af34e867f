// The parts of a candidate's page around the list: what comes next, and their applications.

import { byId, copy, setText, show } from "../lib/dom.js";
import { attempt } from "../lib/problems.js";
import { formatTime, formatVisit, programName, whenToReturn } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { Applying, visitLine } from "./applying.js";

function afterRelease({ seat, confirm_by: due, waits_for: awaited }) {
  if (!seat) return t(awaited.length ? "rank.next_waiting" : "rank.next_unplaced");
  const name = programName(seat);
  return due
    ? t("rank.next_confirm", { name, date: formatTime(due) })
    : t("rank.next_placed", { name });
}

/** `standing` is where they sit, once the results are out. `told` is each program's last word. */
export function nextStep(state, { applied, standing, told }) {
  const { can_apply: canApply, applications } = applied;
  if (state.withdrawn) return "";
  if (standing) return afterRelease(standing);
  if (state.phase !== "open") return whenToReturn();
  const [visit] = applications
    .filter(({ day }) => day && !day.is_cancelled && !day.is_past)
    .sort((a, b) => new Date(a.day.starts_at) - new Date(b.day.starts_at));
  const date = formatTime(state.deadline);
  const steps = [...told.keys()]
    .filter((id) => told.get(id) === "reserved")
    .map((id) => {
      const key = state.submission?.ranking.includes(id) ? "next_reserved" : "next_add_reserved";
      return t(`rank.${key}`, { name: programName(id) });
    });
  if (visit)
    steps.push(
      t("rank.next_visit", { name: programName(visit.program), time: formatVisit(visit.day) }),
    );
  if (state.submission?.ranking.length) steps.push(whenToReturn());
  else
    steps.push(
      t(canApply && applications.length === 0 ? "rank.next_apply" : "rank.next_list", { date }),
    );
  return steps.join(" ");
}

export function offerApplications(first, onChange) {
  const applying = new Applying((state) => {
    draw(state);
    onChange(state);
    byId("applications-heading").focus();
  });

  function draw({ can_apply: canApply, applications }) {
    const items = applications.map((own) => {
      const name = programName(own.program);
      const item = copy("application", { name, visit: visitLine(own) });
      const button = item.querySelector("button");
      button.ariaLabel = t("visits.change_at", { name });
      button.addEventListener("click", () =>
        attempt(button, () => applying.open(own.program, own)),
      );
      return item;
    });
    byId("application-list").replaceChildren(...items);
    setText("to-programs", t(items.length ? "visits.apply_more" : "visits.apply_first"));
    show("to-programs", canApply);
    show("no-applications", items.length === 0);
    show("applications", canApply || items.length > 0);
  }
  draw(first);
}
