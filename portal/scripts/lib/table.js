// A table of people or programs, with search, filters, sorting and a selection. Only one page of
// it is in the document, so its size costs nothing. Its markup is in parts/table.html.
//
// A column has a `label`, and `text(row)`, which is shown, searched and sorted by. It may sort by
// `order(row)` instead. A column of controls has `make(row)`, and `fill(element, row)` to keep it
// up to date. A filter has a `label` and `options`, each with a `key`, a `label` and `fits(row)`.

import { actionOf, copy, partOf } from "./dom.js";
import { behaveAsSpreadsheet } from "./grid-keys.js";
import { fold, searchFor } from "./text.js";
import { language, t } from "./wording.js";

const PAGE = 50;
const AT_FIRST = 12;
const collator = new Intl.Collator(language, { numeric: true });

/** Empty values come last in either direction. */
function compare(a, b, direction) {
  const [lacksA, lacksB] = [a, b].map((value) => (value ?? "") === "");
  if (lacksA || lacksB) return lacksA - lacksB;
  return direction * (typeof a === "number" ? a - b : collator.compare(a, b));
}

const afterPaint = (action) =>
  requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(action, 50)));

export class Table {
  /** While more rows are on their way, it does not say that nothing fits. */
  isLoading = false;
  #root;
  #options;
  #columns = [];
  #filters = [];
  #rows = new Map();
  #listed = [];
  // Those of the listed that still fit. One that was edited out of a filter stays in its place.
  #fitting = new Set();
  #chosen = new Set();
  #elements = new Map();
  #searched = new WeakMap();
  #first = 0;
  #sort = { at: 0, direction: 1 };

  /** `options` are `keyOf(row)`, `nameOf(row)`, `alsoSearched(row)` and `keepsOrder`. */
  constructor(root, options) {
    this.#root = root;
    this.#options = options;
    if (options.keepsOrder) this.#sort = null;
    this.#part("tools").addEventListener("input", () => this.list());
    this.#part("all").addEventListener("change", ({ target }) =>
      this.#choose(target.checked ? this.#fitting : this.#listed, target.checked),
    );
    actionOf(root, "clear").addEventListener("click", () => {
      this.select([]);
      this.#part("all").focus();
    });
    actionOf(root, "filters").addEventListener("click", ({ currentTarget: button }) => {
      button.ariaExpanded = button.ariaExpanded !== "true";
    });
    actionOf(root, "previous").addEventListener("click", () => this.#turn(-PAGE));
    actionOf(root, "next").addEventListener("click", () => this.#turn(PAGE));
    behaveAsSpreadsheet(this.#part("rows"));
  }

  get selected() {
    return [...this.#chosen].map((key) => this.#rows.get(key));
  }

  /** All that fit the search and the filters, on any page. */
  get listed() {
    return [...this.#fitting].map((key) => this.#rows.get(key));
  }

  get page() {
    return this.#listed.slice(this.#first, this.#first + PAGE).map((key) => this.#rows.get(key));
  }

  select(rows) {
    this.#chosen.clear();
    this.#choose(rows.map(this.#options.keyOf), true);
  }

  setColumns(columns) {
    this.#columns = columns;
    if (this.#sort?.at >= columns.length) this.#sort = { at: 0, direction: 1 };
    const headings = columns.map(({ label, look = "" }, at) => {
      const heading = Object.assign(copy("table-heading", { label }), { className: look });
      heading.addEventListener("click", () => this.#sortBy(at));
      return heading;
    });
    const line = this.#part("headings");
    line.replaceChildren(line.firstElementChild, ...headings);
    this.#elements.clear();
  }

  /** Each keeps its choice, if that is still on offer. */
  setFilters(filters) {
    const before = this.#selects().map((select) => select.value);
    this.#filters = filters;
    const fields = filters.map(({ label, options }, at) => {
      const field = copy("table-filter", { label });
      const select = field.querySelector("select");
      select.append(...options.map((option) => new Option(option.label, option.key)));
      if (options.some(({ key }) => key === before[at])) select.value = before[at];
      return field;
    });
    this.#part("filters").replaceChildren(...fields);
    actionOf(this.#root, "filters").hidden = fields.length === 0;
  }

  /** Clear the search, and set every filter to an option with one of these keys, or to its first. */
  filterBy(...keys) {
    this.#part("search").value = "";
    for (const select of this.#selects()) {
      select.selectedIndex = Math.max(
        [...select.options].findIndex((own) => keys.includes(own.value)),
        0,
      );
      // On a phone the filters are folded, but one that hides rows must show.
      if (select.selectedIndex > 0) actionOf(this.#root, "filters").ariaExpanded = true;
    }
    this.list();
  }

  /**
   * Rows keep their places, since someone may be editing them, and those that now fit come last.
   * One that has ceased to fit leaves the selection.
   */
  setRows(rows) {
    this.#rows = new Map(rows.map((row) => [this.#options.keyOf(row), row]));
    const fits = new Set(this.#found());
    for (const key of this.#chosen) {
      if (!this.#rows.has(key) || (this.#fitting.has(key) && !fits.has(key)))
        this.#chosen.delete(key);
    }
    const staying = new Set(this.#listed.filter((key) => this.#rows.has(key)));
    this.#listed = [...staying, ...this.#sorted([...fits].filter((key) => !staying.has(key)))];
    this.#fitting = new Set(this.#listed.filter((key) => fits.has(key)));
    if (this.#first >= this.#listed.length) this.#first = 0;
    this.#draw();
  }

  /** Filter and sort afresh. With `key`, turn to the page that has that row. */
  list(key) {
    this.#arrange();
    this.#first = Math.floor(Math.max(this.#listed.indexOf(key), 0) / PAGE) * PAGE;
    this.#draw();
  }

  /** New data, on the same page. */
  reload(rows) {
    const first = this.#first;
    this.setRows(rows);
    this.#arrange();
    this.#first = first < this.#listed.length ? first : 0;
    this.#draw();
  }

  get size() {
    return this.#rows.size;
  }

  reveal(key) {
    this.filterBy(null);
    this.list(key);
  }

  #part(name) {
    return partOf(this.#root, name);
  }

  #selects() {
    return [...this.#part("filters").querySelectorAll("select")];
  }

  #arrange() {
    this.#listed = this.#sorted(this.#found());
    this.#fitting = new Set(this.#listed);
  }

  #found() {
    const typed = this.#part("search").value.trim();
    const isFound = searchFor(typed);
    const tests = this.#selects().map((s, at) => this.#filters[at].options[s.selectedIndex].fits);
    const fits = (row) => {
      if (!tests.every((test) => !test || test(row))) return false;
      if (!typed) return true;
      if (!this.#searched.has(row)) {
        const texts = this.#columns.map((column) => column.text(row));
        this.#searched.set(row, fold([...texts, this.#options.alsoSearched?.(row)].join(" ")));
      }
      return isFound(this.#searched.get(row));
    };
    return [...this.#rows.keys()].filter((key) => fits(this.#rows.get(key)));
  }

  #sorted(found) {
    if (!this.#sort || found.length === 0) return found;
    const { order, text } = this.#columns[this.#sort.at];
    const values = new Map(found.map((key) => [key, (order ?? text)(this.#rows.get(key))]));
    return found.sort((a, b) => compare(values.get(a), values.get(b), this.#sort.direction));
  }

  #sortBy(at) {
    this.#sort = { at, direction: this.#sort?.at === at ? -this.#sort.direction : 1 };
    this.list();
  }

  #turn(step) {
    const first = this.#first + step;
    if (first < 0 || first >= this.#listed.length) return;
    this.#first = first;
    this.#draw();
  }

  #choose(keys, isChosen) {
    for (const key of keys) this.#chosen[isChosen ? "add" : "delete"](key);
    this.#draw();
  }

  #element(key) {
    const line = copy("table-row");
    line.querySelector("input").addEventListener("change", ({ target }) => {
      this.#choose([key], target.checked);
    });
    this.#columns.forEach(({ make, look = "" }, at) => {
      const cell = Object.assign(copy(at ? "table-cell" : "table-first-cell"), { className: look });
      if (make) cell.replaceChildren(make(this.#rows.get(key)));
      line.append(cell);
    });
    return line;
  }

  #fill(line, key) {
    const row = this.#rows.get(key);
    const label = t("site.select_row", { name: this.#options.nameOf(row) });
    Object.assign(line.querySelector("input"), {
      checked: this.#chosen.has(key),
      ariaLabel: label,
    });
    line.classList.toggle("unfitting", !this.#fitting.has(key));
    this.#columns.forEach(({ make, fill, text }, at) => {
      const element = line.cells[at + 1].firstElementChild;
      if (make) fill?.(element, row);
      else element.textContent = text(row) ?? "";
    });
  }

  // An element that stays is not moved, since that would take the focus from it.
  #draw() {
    const [body, page] = [this.#part("rows"), this.#listed.slice(this.#first, this.#first + PAGE)];
    // The top of a new table shows first, since laying out many controls takes a while.
    const keys = body.children.length ? page : page.slice(0, AT_FIRST);
    if (keys.length < page.length) afterPaint(() => this.#draw());
    this.#elements = new Map(
      keys.map((key) => [key, this.#elements.get(key) ?? this.#element(key)]),
    );
    const lines = [...this.#elements.values()];
    for (const line of [...body.children]) if (!lines.includes(line)) line.remove();
    lines.forEach((line, at) => {
      if (body.children[at] !== line) body.insertBefore(line, body.children[at] ?? null);
      this.#fill(line, keys[at]);
    });
    this.#drawFrame(page.length);
    this.#root.dispatchEvent(new Event("draw"));
  }

  #drawFrame(shown) {
    const [total, count] = [this.#listed.length, this.#chosen.size];
    const range = { first: this.#first + 1, last: this.#first + shown, total };
    const [some, none] = this.isLoading
      ? ["still_loading", "loading"]
      : ["showing", "nothing_fits"];
    const showing = t(`site.${total ? some : none}`, range);
    this.#part("all").disabled = this.isLoading;
    if (this.#part("showing").textContent !== showing) this.#part("showing").textContent = showing;
    actionOf(this.#root, "previous").ariaDisabled = this.#first === 0;
    actionOf(this.#root, "next").ariaDisabled = range.last >= total;
    for (const way of ["previous", "next"]) actionOf(this.#root, way).hidden = total <= PAGE;
    const ticked = this.#listed.filter((key) => this.#chosen.has(key)).length;
    const isAll = ticked > 0 && [...this.#fitting].every((key) => this.#chosen.has(key));
    Object.assign(this.#part("all"), { checked: isAll, indeterminate: ticked > 0 && !isAll });
    const said = count > ticked ? "selected_hidden" : count ? "selected" : "none_selected";
    this.#part("selected").textContent = t(`site.${said}`, { count, hidden: count - ticked });
    this.#part("selection").classList.toggle("active", count > 0);
    actionOf(this.#root, "clear").hidden = count === 0;
    [...this.#part("headings").cells].slice(1).forEach((heading, at) => {
      const way = this.#sort?.direction > 0 ? "ascending" : "descending";
      heading.ariaSort = this.#sort?.at === at ? way : null;
    });
  }
}
