// A visit day's check-in list, for a phone at the gate. A mark is kept for that day, and also sets
// the row's attendance.

import { actionOf, byId, copy, fillSlots, linkTo, partOf, setText, show } from "../lib/dom.js";
import { formatVisit } from "../lib/season.js";
import { fold, searchFor } from "../lib/text.js";
import { language, t } from "../lib/wording.js";
import { changedBy } from "./controls.js";
import { CHOICES } from "./fields.js";
import { offerWalkIns } from "./walk-in.js";

const MOST_FOUND = 20;
const { compare } = new Intl.Collator(language);

export class CheckIn {
  #workspace;
  #items = new Map();

  constructor() {
    for (const id of ["of-day", "filter"]) byId(id).addEventListener("input", () => this.draw());
    byId("of-day").addEventListener("input", () => setText("walked-in", ""));
    offerWalkIns(
      () => this.#workspace,
      (id) => this.#mark(id, "came"),
    );
  }

  /** It opens on the day that is under way, or else the next. */
  open(workspace) {
    const chosen = this.#workspace === workspace && byId("of-day").value;
    this.#workspace = workspace;
    this.#items.clear();
    setText("walked-in", "");
    byId("guests").replaceChildren();
    const days = workspace.contents.days.filter((day) => !day.is_cancelled);
    byId("of-day").replaceChildren(...days.map((day) => new Option(formatVisit(day), day.id)));
    const next = days.find((day) => Date.parse(day.ends_at) > Date.now()) ?? days.at(-1);
    byId("of-day").value = (days.find(({ id }) => id === chosen) ?? next)?.id;
    show("check-in", days.length > 0);
    this.draw();
  }

  /** A search also finds those who booked another day or none, since they may turn up. */
  draw() {
    const workspace = this.#workspace;
    const typed = byId("filter").value.trim();
    const isFound = searchFor(typed);
    const people = workspace.people.sort((a, b) => compare(a.name, b.name));
    const isBooked = ({ applicant }) => applicant?.day === byId("of-day").value;
    const fits = ({ name, id }) => isFound(fold(`${name} ${id}`));
    const isExpected = (person) => isBooked(person) || this.#markOf(person);
    const expected = people.filter(isExpected);
    const others = typed ? people.filter((own) => !isExpected(own) && fits(own)) : [];
    const shown = [...expected.filter(fits), ...others.slice(0, MOST_FOUND)];
    const items = shown.map((person) => this.#item(person, isBooked(person)));
    const list = byId("guests");
    if (
      items.length !== list.children.length ||
      items.some((item, at) => item !== list.children[at])
    ) {
      list.replaceChildren(...items);
    }
    const count = expected.filter((person) => this.#markOf(person) === "came").length;
    setText("arrived", t("visits.arrived", { count, total: expected.length }));
    setText("no-guests", t(typed ? "site.nothing_fits" : "visits.nobody_booked"));
    show("no-guests", shown.length === 0);
  }

  get #field() {
    return `checkin-${byId("of-day").value}`;
  }

  #otherMarks(id) {
    const workspace = this.#workspace;
    const fields = workspace
      .fields(id)
      .filter((f) => f.startsWith("checkin-") && f !== this.#field);
    return fields.map((field) => workspace.value(id, field)).filter(Boolean);
  }

  /** An attendance that was set in the table, with no check-in elsewhere, is of the booked day. */
  #markOf({ id, applicant }) {
    const isTheirDay = applicant?.day === byId("of-day").value && this.#otherMarks(id).length === 0;
    return this.#workspace.value(id, isTheirDay ? "attendance" : this.#field);
  }

  #mark(id, value) {
    const marks = [value, ...this.#otherMarks(id)];
    const attendance = CHOICES.attendance.find((choice) => marks.includes(choice)) ?? null;
    this.#workspace.edit([
      { row: id, field: this.#field, value },
      { row: id, field: "attendance", value: attendance },
    ]);
  }

  #item(person, isBooked) {
    const [workspace, { key, id, name, applicant }] = [this.#workspace, person];
    if (!this.#items.has(key)) this.#items.set(key, copy("guest"));
    const item = fillSlots(this.#items.get(key), {
      name: name || id,
      phone: applicant?.phone,
      other: !isBooked && t("visits.not_booked"),
      by: changedBy(workspace.cell(id, this.#field)),
    });
    item.querySelector("a").href = `tel:${applicant?.phone?.replaceAll(" ", "-")}`;
    linkTo(partOf(item, "whatsapp"), applicant?.whatsapp);
    const shown = this.#markOf(person);
    for (const choice of CHOICES.attendance) {
      Object.assign(actionOf(item, choice), {
        ariaPressed: shown === choice,
        ariaLabel: `${t(`editor.attendance_${choice}`)}: ${name || id}`,
        onclick: ({ detail: clicks }) => {
          if (clicks > 1) return; // a double tap would take the mark off again
          this.#mark(id, shown === choice ? null : choice);
        },
      });
    }
    return item;
  }
}
