// The editor's populations: binary, multi-valued or filled from the roster, with overrides.

import { actionOf, byId, confirmed, copy, partOf } from "../lib/dom.js";
import { attributeName } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { attributeOf, newPopulation, ROSTER } from "./draft.js";

export class Populations {
  #draft;
  #season;
  #onChange;

  /** `onChange(true)` says that the candidates' table needs other columns. */
  constructor(season, onChange) {
    this.#season = season;
    this.#onChange = onChange;
    byId("add-population").addEventListener("click", () => {
      const population = newPopulation(this.#draft);
      this.#draft.populations.push(population);
      this.#redraw(`kind-${population.key}`);
    });
  }

  draw(draft) {
    this.#draft = draft;
    byId("populations").replaceChildren(
      ...draft.populations.map((population) => this.#card(population)),
    );
  }

  #redraw(focusId) {
    this.draw(this.#draft);
    this.#onChange(true);
    byId(focusId).focus();
  }

  #bind(element, record, names, suffix) {
    for (const name of names) {
      const input = element.querySelector(`[name=${name}]`);
      input.id = `${name}-${suffix}`;
      input.value = record[name];
      input.addEventListener("input", () => {
        record[name] = input.value;
        this.#onChange(name === "name");
      });
    }
  }

  #card(population) {
    const card = copy("population");
    const { key } = population;
    const gender = card.querySelector("[name=gender]");
    const followName = () => {
      const name = population.name.trim();
      gender.checked = population.gender ?? this.#season.gender_names.includes(name.toLowerCase());
      card.setAttribute("aria-label", name || t("site.population"));
      actionOf(card, "remove").setAttribute("aria-label", t("editor.remove", { name }));
    };
    this.#bind(card, population, ["name", "min", "max"], key);
    this.#offerKinds(card.querySelector("[name=kind]"), population);
    followName();
    card.querySelector("[name=name]").addEventListener("input", followName);
    gender.addEventListener("change", () => {
      population.gender = gender.checked;
      this.#onChange(false);
    });
    actionOf(card, "remove").addEventListener("click", () => this.#remove(population));
    actionOf(card, "override").hidden = population.kind === "binary";
    actionOf(card, "override").addEventListener("click", () => {
      population.overrides.push({ value: "", min: "", max: "" });
      this.#redraw(`value-${key}-${population.overrides.length - 1}`);
    });
    if (population.kind !== "binary") {
      const overrides = population.overrides.map((_, at) => this.#override(population, at));
      partOf(card, "overrides").append(...overrides);
    }
    return card;
  }

  #offerKinds(select, population) {
    const attributes = new Set([...this.#season.attributes, attributeOf(population)]);
    for (const attribute of [...attributes].filter(Boolean)) {
      const label = t("editor.kind_roster", { attribute: attributeName(attribute) });
      select.append(new Option(label, ROSTER + attribute));
    }
    select.id = `kind-${population.key}`;
    select.value = population.kind;
    select.addEventListener("change", () => {
      const suggested = () => attributeName(attributeOf(population) ?? "");
      const isOwnName = population.name !== suggested();
      population.kind = select.value;
      if (!isOwnName) population.name = suggested();
      this.#redraw(select.id);
    });
  }

  #override(population, at) {
    const row = copy("override");
    this.#bind(row, population.overrides[at], ["value", "min", "max"], `${population.key}-${at}`);
    row.querySelector("[name=value]").setAttribute("list", `values-${population.key}`);
    actionOf(row, "remove").addEventListener("click", () => {
      population.overrides.splice(at, 1);
      this.#redraw(`name-${population.key}`);
    });
    return row;
  }

  async #remove(population) {
    const { rows, populations } = this.#draft;
    const isFilled = rows.some(({ cells }) => cells[population.key]);
    if (isFilled && !(await confirmed(t("editor.confirm_remove", population)))) return;
    populations.splice(populations.indexOf(population), 1);
    for (const { cells } of rows) delete cells[population.key];
    this.#redraw("add-population");
  }
}
