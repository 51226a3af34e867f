// Each program's seats after the release, and what the council allows it.

import { post } from "../lib/api.js";
import { actionOf, byId, confirmed, copy, fillFigures } from "../lib/dom.js";
import { askIfRefused } from "../lib/edits.js";
import { attempt } from "../lib/problems.js";
import { listingOf, programName } from "../lib/season.js";
import { language, t } from "../lib/wording.js";

const allow = (path, asked) =>
  askIfRefused((guard) => post(path, { ...asked, ...guard }), {
    guard: { only_free: true },
    codes: /^seat_is_held$/,
    question: t("council.remove_anyway"),
  });

function rowOf(base, program, onChange) {
  const { id, handle, extra_seats: extra } = program;
  const name = programName(id);
  const row = copy("program-row", { name });
  fillFigures(row, program);
  const seen = { extra_seats: extra };
  const offer = (control, key, asked) => {
    control.id = `${key}-${handle}`;
    control.ariaLabel = t(`council.${key}`, { name });
    control.addEventListener("click", () =>
      attempt(control, async () => {
        await allow(`${base}/programs/${handle}/seats`, asked).finally(onChange);
        byId(control.id).focus();
      }),
    );
  };
  offer(actionOf(row, "add"), "add_seat", { extra_seats: extra + 1, seen });
  offer(actionOf(row, "remove"), "remove_seat", { extra_seats: extra - 1, seen });
  actionOf(row, "remove").setAttribute("aria-disabled", extra === 0);
  row.querySelector("input").checked = program.may_pass_over;
  offer(row.querySelector("input"), "allow_passing", { may_pass_over: !program.may_pass_over });
  const free = actionOf(row, "free");
  free.hidden = !(listingOf(id).withdrawn && program.taken > 0);
  free.addEventListener("click", () =>
    attempt(free, async () => {
      if (!(await confirmed(t("council.confirm_free_closed", { name, count: program.taken }))))
        return;
      await post(`${base}/programs/${handle}/seats/free`).finally(onChange);
      byId("programs-heading").focus();
    }),
  );
  return row;
}

export function drawPrograms(base, programs, settings, onChange) {
  const byName = (a, b) =>
    programName(a.id).localeCompare(programName(b.id), language, { numeric: true });
  const rows = [...programs].sort(byName).map((program) => rowOf(base, program, onChange));
  byId("program-rows").replaceChildren(...rows);
  for (const cell of document.querySelectorAll("[data-column]")) {
    const { column } = cell.dataset;
    const isAsked = column === "seats_unconfirmed" && settings.confirm_by;
    cell.hidden = column !== "extra_seats" && !isAsked && !settings.waiting_lists;
  }
}
