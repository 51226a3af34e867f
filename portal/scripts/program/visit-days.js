// A program's visit days: the list, and the form that adds or changes one.

import { Failure, post } from "../lib/api.js";
import { fromClock, toClock } from "../lib/clock.js";
import { actionOf, byId, confirmed, copy, setText, show } from "../lib/dom.js";
import { editedSince, postAsSeen } from "../lib/edits.js";
import { attempt, fieldFailure, onClick, onSubmit } from "../lib/problems.js";
import { formatDay, formatVisit, timeZone } from "../lib/season.js";
import { isToCome, slotsOfDay } from "../lib/visit-day.js";
import { t } from "../lib/wording.js";
import { sayOutcome, writeNotice } from "./notice-form.js";

const TIMES = ["starts_at", "ends_at"];

function readForm() {
  const times = TIMES.map((name) => [name, fromClock(byId(name).value, timeZone())]);
  for (const [name, time] of times) if (!time) throw fieldFailure(name, t("visits.needs_time"));
  const limit = byId("limit").value.trim();
  if (!/^([1-9]\d*)?$/.test(limit)) throw fieldFailure("limit", t("visits.needs_limit"));
  return { ...Object.fromEntries(times), place: byId("place").value, limit: Number(limit) || null };
}

export class VisitDays {
  #desk;
  #onChange;
  #editing = null;
  #opened;

  constructor(desk, onChange) {
    this.#desk = desk;
    this.#onChange = onChange;
    onClick("day-close", () => this.#edit(null));
    onSubmit("day-form", async () => {
      const edited = editedSince(this.#opened, readForm());
      const {
        id,
        starts_at,
        ends_at,
        place,
        limit,
        booked: count,
      } = { ...this.#editing, ...edited };
      const { deadline } = desk.program;
      const questions = [
        Date.parse(edited.starts_at) > Date.parse(deadline) &&
          t("visits.confirm_late", { day: formatDay(starts_at), deadline: formatDay(deadline) }),
        count && t("visits.confirm_change", { count }),
      ];
      for (const question of questions) if (question && !(await confirmed(question))) return;
      const asked = { id, starts_at, ends_at, place, limit };
      await this.#act(postAsSeen(`${desk.base}/days`, asked, this.#editing ?? {}));
    });
  }

  draw(days) {
    byId("days").replaceChildren(...days.map((day) => this.#item(day)));
    setText("notice-outcome", "");
    show("no-days", days.length === 0);
    this.#edit(null);
  }

  #edit(day) {
    this.#editing = day;
    setText("day-editor-title", t(day ? "visits.editing_day" : "visits.add_day"));
    for (const name of TIMES) byId(name).value = toClock(day?.[name], timeZone());
    for (const name of ["place", "limit"]) byId(name).value = day?.[name] ?? "";
    this.#opened = day ? readForm() : {};
    byId("day-editor").open = Boolean(day);
    if (day) byId("starts_at").focus();
  }

  #item(day) {
    const { id, booked: count } = day;
    const item = copy("day", slotsOfDay(day));
    const [write, edit, cancel] = ["write", "edit", "cancel"].map((name) => actionOf(item, name));
    for (const button of [write, edit, cancel]) {
      button.hidden = button === write ? count === 0 : !isToCome(day);
      button.ariaLabel = `${button.textContent}: ${formatVisit(day)}`;
    }
    write.addEventListener("click", () =>
      attempt(write, () =>
        writeNotice({
          base: this.#desk.base,
          to: { audience: "day", day: id },
          title: t("notice.title_day", { day: formatDay(day.starts_at) }),
          onSent: sayOutcome,
        }),
      ),
    );
    edit.addEventListener("click", () => this.#edit(day));
    cancel.addEventListener("click", () =>
      attempt(cancel, async () => {
        if (await confirmed(t("visits.confirm_cancel", { count })))
          await this.#act(post(`${this.#desk.base}/days/cancel`, { day: id }));
      }),
    );
    return item;
  }

  async #act(request) {
    const { warnings } = await request;
    await this.#onChange();
    if (warnings.length) throw new Failure(warnings);
    byId("days-heading").focus();
  }
}
