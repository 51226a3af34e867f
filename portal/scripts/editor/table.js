// The candidates' table. Only one page of it is in the document, so its size costs nothing.

import { byId, copy, setText, show } from "../lib/dom.js";
import { valueName } from "../lib/season.js";
import { fold } from "../lib/text.js";
import { language, t } from "../lib/wording.js";
import { attributeOf, idKey, rankOf } from "./draft.js";
import { askAbout, detailsOf } from "./roster.js";
import { rowElement, showDetails } from "./rows.js";

const PAGE = 50;
const { compare } = new Intl.Collator(language, { numeric: true });
const orLast = (row) => (Number.isFinite(rankOf(row)) ? rankOf(row) : Number.MAX_VALUE);
const ORDERS = {
  id: (a, b) => compare(a.id, b.id),
  name: (a, b) => compare(a.name, b.name),
  rank: (a, b) => orLast(a) - orLast(b),
};

export class Table {
  #desk;
  #onEdit;
  #draft;
  #promised;
  #listed = [];
  #first = 0;
  #sort = null;

  constructor(desk, onEdit) {
    this.#desk = desk;
    this.#onEdit = onEdit;
    byId("filter").addEventListener("input", () => this.list());
    byId("previous").addEventListener("click", () => this.#turn(-PAGE));
    byId("next").addEventListener("click", () => this.#turn(PAGE));
    byId("rows").addEventListener("change", () => this.#askRoster());
    byId("rows").addEventListener("keydown", moveDownOnEnter);
    for (const heading of document.querySelectorAll("[data-sort]")) {
      heading.addEventListener("click", () => this.#sortBy(heading));
    }
  }

  open(draft, promises) {
    this.#draft = draft;
    this.#promised = new Set(promises.map(idKey));
    byId("filter").value = "";
    show("undo", false);
    this.list();
  }

  /** Filter and sort afresh. Rows keep their places in between, while they are being edited. */
  list(showing = null) {
    if (showing) byId("filter").value = "";
    const words = fold(byId("filter").value).split(" ");
    const fits = (row) => {
      const values = [Object.values(row.cells), Object.values(detailsOf(row)?.attributes ?? {})];
      const texts = [row.id, row.name, ...values.flat()].filter(
        (value) => typeof value === "string",
      );
      const text = fold(texts.join(" "));
      return words.every((word) => text.includes(word));
    };
    this.#listed = words[0] ? this.#draft.rows.filter(fits) : [...this.#draft.rows];
    if (this.#sort) this.#listed.sort(this.#sort);
    this.#first = Math.floor(Math.max(this.#listed.indexOf(showing), 0) / PAGE) * PAGE;
    this.draw();
  }

  draw() {
    const { populations, rows } = this.#draft;
    const page = this.#page();
    for (const heading of document.querySelectorAll("[data-population]")) heading.remove();
    const named = ({ name }) => copy("heading", { name: name || t("site.population") });
    byId("last-heading").before(...populations.map(named));
    byId("rows").replaceChildren(...page.map((row) => this.#element(row)));
    const range = { first: this.#first + 1, last: this.#first + page.length };
    const total = this.#listed.length;
    setText("showing", total ? t("editor.showing", { ...range, total }) : t("editor.none_found"));
    byId("previous").setAttribute("aria-disabled", this.#first === 0);
    byId("next").setAttribute("aria-disabled", range.last >= total);
    show("no-candidates", rows.length === 0);
    show("table-part", rows.length > 0 || !byId("undo").hidden);
    this.#askRoster();
  }

  #page() {
    return this.#listed.slice(this.#first, this.#first + PAGE);
  }

  #element(row) {
    return rowElement(row, this.#draft.populations, {
      isPromised: this.#promised.has(idKey(row.id)),
      onEdit: this.#onEdit,
      onRemove: () => this.#remove(row),
    });
  }

  async #askRoster() {
    this.#suggest();
    if (!(await askAbout(this.#desk.base, this.#page()))) return;
    this.#page().forEach((row, at) => {
      showDetails(byId("rows").children[at], row);
    });
    this.#suggest();
  }

  /** Offer the values already in use, so that one school is not typed in two ways. */
  #suggest() {
    const lists = this.#draft.populations.map((population) => {
      const attribute = attributeOf(population);
      const used = this.#draft.rows.flatMap((row) => [
        row.cells[population.key],
        detailsOf(row)?.attributes[attribute],
      ]);
      const values = new Set(used.filter((value) => typeof value === "string" && value));
      const options = [...values].map(valueName).sort(compare);
      if (attribute) options.push(t("editor.none"));
      const list = Object.assign(copy("value-list"), { id: `values-${population.key}` });
      list.append(...options.map((value) => new Option("", value)));
      return list;
    });
    byId("suggestions").replaceChildren(...lists);
  }

  #turn(step) {
    const first = this.#first + step;
    if (first < 0 || first >= this.#listed.length) return;
    this.#first = first;
    this.draw();
  }

  #sortBy(heading) {
    const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    document.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    this.#sort = (a, b) => direction * ORDERS[heading.dataset.sort](a, b);
    this.list();
  }

  #remove(row) {
    const { rows } = this.#draft;
    const at = rows.indexOf(row);
    rows.splice(at, 1);
    this.#listed = this.#listed.filter((other) => other !== row);
    if (this.#first >= this.#listed.length) this.#first = Math.max(0, this.#first - PAGE);
    setText("undo", t("editor.undo", { name: row.name || row.id }));
    show("undo", true);
    byId("undo").onclick = () => {
      show("undo", false);
      const again = rows.find(({ id }) => idKey(id) === idKey(row.id));
      if (!again) rows.splice(at, 0, row);
      this.#onEdit();
      this.list(again ?? row);
    };
    this.#onEdit();
    this.draw();
    byId("undo").focus({ preventScroll: true });
  }
}

// As in a spreadsheet.
function moveDownOnEnter({ key, target }) {
  if (key !== "Enter" || target.tagName !== "INPUT") return;
  const below = target.closest("tr").nextElementSibling?.cells[target.closest("td").cellIndex];
  below?.querySelector("input").focus();
}
