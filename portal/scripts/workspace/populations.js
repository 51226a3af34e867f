// The workspace's seats and populations: binary, multi-valued or filled from the roster.

import { actionOf, byId, confirmed, copy, partOf, setText } from "../lib/dom.js";
import { attributeName } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { isNarrow, refreshAll, tie } from "./controls.js";
import { newKey, PLAN, populationsOf, ROSTER } from "./fields.js";

export class Populations {
  #season;
  #workspace;
  #shape;

  constructor(season) {
    this.#season = season;
    byId("add-population").addEventListener("click", () => {
      const field = `kind-${newKey()}`;
      this.#set({ [field]: "binary" }, field);
    });
  }

  open(workspace) {
    this.#workspace = workspace;
    this.#shape = null;
    tie(byId("capacity"), workspace, PLAN, "capacity");
    // On a phone, it would push the people off the screen.
    const hasRoom = workspace.people.length === 0 || !isNarrow();
    byId("plan").open = hasRoom && workspace.value(PLAN, "capacity") === null;
    this.draw();
  }

  draw() {
    const populations = populationsOf(this.#workspace);
    const shape = JSON.stringify([
      populations.map(({ key, kind, exceptions, question }) => [key, kind, exceptions, question]),
      this.#questions.map(({ id, label }) => [id, label]),
    ]);
    if (shape !== this.#shape) {
      const focused = document.activeElement.id;
      byId("populations").replaceChildren(...populations.map((own) => this.#card(own)));
      if (focused) byId(focused)?.focus({ preventScroll: true });
    }
    this.#shape = shape;
    populations.forEach(({ name }, at) => {
      const card = byId("populations").children[at];
      card.ariaLabel = name || t("site.population");
      actionOf(card, "remove").ariaLabel = t("editor.remove", { name });
    });
    refreshAll(byId("plan"));
    const listed = this.#workspace.contents.listed_seats;
    byId("capacity").placeholder = listed ?? "";
    setText("listed-seats", listed === null ? "" : t("editor.listed_seats", { seats: listed }));
    const seats = this.#workspace.value(PLAN, "capacity") ?? listed ?? "–";
    setText("plan-summary", t("editor.plan_summary", { seats, populations: populations.length }));
  }

  get #questions() {
    return this.#workspace.contents.answers.filter((own) => own.can_fill);
  }

  #set(values, focusId) {
    this.#workspace.edit(
      Object.entries(values).map(([field, value]) => ({ row: PLAN, field, value })),
    );
    byId(focusId).focus();
  }

  #tie(element, names, ending, form) {
    for (const name of names) {
      const input = element.querySelector(`[name=${name}]`);
      input.id = `${name}-${ending}`;
      tie(input, this.#workspace, PLAN, input.id, form);
    }
  }

  #card(population) {
    const card = copy("population");
    const { key, kind, exceptions } = population;
    const name = () => (this.#workspace.value(PLAN, `name-${key}`) ?? "").trim();
    this.#tie(card, ["name", "min", "max"], key);
    this.#tie(card, ["gender"], key, {
      read: (input) => input.checked,
      write: (input, value) => {
        input.checked = value ?? this.#season.gender_names.includes(name().toLowerCase());
      },
    });
    this.#offerKinds(card.querySelector("[name=kind]"), population, name);
    actionOf(card, "remove").addEventListener("click", () => this.#remove(population, name()));
    actionOf(card, "override").hidden = kind === "binary";
    actionOf(card, "override").addEventListener("click", () => {
      const ending = `${key}-${newKey()}`;
      this.#set({ [`exception-${ending}`]: true }, `value-${ending}`);
    });
    partOf(card, "overrides").append(...exceptions.map((ending) => this.#exception(key, ending)));
    return card;
  }

  #offerKinds(select, { key, kind, attribute, question }, name) {
    // Each option's cells, and the name that it suggests.
    const offers = new Map();
    const offer = (value, label, own, from, suggested) => {
      select.append(new Option(label, value));
      offers.set(value, { kind: own, from, suggested });
    };
    for (const own of [...new Set([...this.#season.attributes, attribute])].filter(Boolean)) {
      const label = t("editor.kind_roster", { attribute: attributeName(own) });
      offer(ROSTER + own, label, ROSTER + own, null, attributeName(own));
    }
    for (const { id, label, kind: asked } of this.#questions) {
      const own = asked === "yes_no" ? "binary" : "values";
      offer(`answer:${id}`, t("editor.kind_answer", { question: label }), own, id, label);
    }
    const before = offers.has(`answer:${question}`) ? `answer:${question}` : kind;
    Object.assign(select, { id: `kind-${key}`, value: before });
    select.addEventListener("change", () => {
      const chosen = offers.get(select.value) ?? { kind: select.value, from: null, suggested: "" };
      const isUnnamed = name() === (offers.get(before)?.suggested ?? "");
      const named = isUnnamed ? { [`name-${key}`]: chosen.suggested } : {};
      const from = chosen.from === question ? {} : { [`from-${key}`]: chosen.from };
      this.#set({ [select.id]: chosen.kind, ...from, ...named }, select.id);
    });
  }

  #exception(key, ending) {
    const row = copy("override");
    this.#tie(row, ["value", "min", "max"], ending);
    row.querySelector("[name=value]").setAttribute("list", `values-${key}`);
    actionOf(row, "remove").addEventListener("click", () => {
      this.#set({ [`exception-${ending}`]: null }, `name-${key}`);
    });
    return row;
  }

  async #remove({ key, field }, name) {
    const isFilled = this.#workspace.people.some(({ id }) => this.#workspace.value(id, field));
    if (isFilled && !(await confirmed(t("editor.confirm_remove", { name })))) return;
    this.#set({ [`kind-${key}`]: null }, "add-population");
  }
}
