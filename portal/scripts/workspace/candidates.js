// The workspace's table of candidates, and what can be done to a selection of them.

import { byId, setText, show } from "../lib/dom.js";
import { fieldFailure, onClick } from "../lib/problems.js";
import { Table } from "../lib/table.js";
import { t } from "../lib/wording.js";
import { detailsOf } from "../program/details.js";
import { answerColumn, answerFilter, ShownQuestions } from "./answers.js";
import { columnsOf, filtersOf, nameOf, suggestValues } from "./columns.js";
import { populationsOf } from "./fields.js";
import { askAbout, rosterOf } from "./roster.js";

function detailsInWords(person) {
  const known = rosterOf(person);
  return known ? [known.email, known.phone, detailsOf(known)].join(" ") : "";
}

export class Candidates {
  table = new Table(byId("candidates"), {
    keyOf: ({ key }) => key,
    nameOf,
    alsoSearched: detailsInWords,
  });
  #desk;
  #workspace;
  #openCard;
  #shape;
  #filters;
  #isAsking = false;
  #questions = new ShownQuestions(() => {
    this.draw();
    this.table.list();
  });

  constructor(desk, openCard) {
    this.#desk = desk;
    this.#openCard = openCard;
    byId("candidates").addEventListener("draw", () => {
      byId("set-status").disabled = this.table.selected.length === 0;
      this.#askRoster();
    });
    document.addEventListener("focusin", ({ target }) => {
      const workspace = this.#workspace;
      if (target.matches("[list]"))
        suggestValues(workspace, populationsOf(workspace), workspace.people);
    });
    // A column from Excel is seldom in this table's order, so it would land on the wrong people.
    byId("candidates").addEventListener("paste", (event) => {
      const isMany = /[\t\n]/.test(event.clipboardData.getData("text").trim());
      if (!isMany || !event.target.closest("tbody")) return;
      event.preventDefault();
      setText("outcome", t("editor.many_pasted"));
      byId("outcome").focus();
    });
    byId("set-status").addEventListener("change", ({ target }) => {
      this.#setStatus(target.value === "none" ? null : target.value);
      target.value = "";
    });
    onClick("remove", () => this.setListed(this.requireSelected(), false));
  }

  open(workspace) {
    this.#workspace = workspace;
    [this.#shape, this.#filters] = [null, null];
    this.#questions.open(this.#desk.base);
    show("undo", false);
    this.table.setRows([]);
    this.table.filterBy(null);
    this.draw();
  }

  draw() {
    const workspace = this.#workspace;
    const populations = populationsOf(workspace);
    const answers = () => workspace.contents.answers;
    const asked = this.#questions.among(answers());
    const filters = JSON.stringify([
      workspace.contents.days.map((day) => [day.id, day.starts_at, day.is_cancelled]),
      asked.map(({ id, label, kind, options }) => [id, label, kind, options]),
    ]);
    const shape = JSON.stringify([
      filters,
      populations.map(({ key, kind, name, question }) => [key, kind, name, question]),
    ]);
    // New columns would take the cell from under its typist's hands, so they wait.
    const isTyping = this.#shape && document.activeElement.matches("#candidates tbody input");
    if (shape !== this.#shape && !isTyping) {
      const columns = asked.map((own) => answerColumn(own, answers));
      this.table.setColumns(columnsOf(workspace, populations, columns, this.#openCard));
      this.#shape = shape;
    }
    if (filters !== this.#filters)
      this.table.setFilters([
        ...filtersOf(workspace),
        ...asked.map((own) => answerFilter(own, answers)),
      ]);
    this.#filters = filters;
    const { people } = workspace;
    this.table.setRows(people);
    show("no-candidates", people.length === 0);
    show("candidates", people.length > 0);
    const count = people.filter(
      (person) => person.applicant && !person.told && !person.isRemoved,
    ).length;
    setText("unanswered", t("editor.unanswered", { count }));
    show("unanswered", count > 0 && this.#desk.isOpen);
  }

  requireSelected() {
    const { selected } = this.table;
    if (selected.length === 0) throw fieldFailure("candidates", t("editor.choose_somebody"));
    return selected;
  }

  /** A removed row keeps its cells, and can be brought back. */
  setListed(people, isListed) {
    this.#workspace.edit(people.map(({ id }) => ({ row: id, field: "listed", value: isListed })));
    this.table.select([]);
    this.table.list(people[0].key);
    const words = t("editor.undo", { name: nameOf(people[0]), count: people.length });
    this.#offerUndo(!isListed && words, () => this.setListed(people, true));
    byId(isListed ? "candidates-heading" : "undo").focus({ preventScroll: true });
  }

  #setStatus(value) {
    const [workspace, field] = [this.#workspace, "status"];
    const before = this.table.selected.map(({ id }) => ({
      row: id,
      field,
      value: workspace.value(id, field),
    }));
    workspace.edit(before.map((edit) => ({ ...edit, value })));
    this.table.select([]);
    setText("outcome", t("editor.status_set", { count: before.length }));
    this.#offerUndo(t("editor.undo_status"), () => {
      workspace.edit(before.filter(({ row }) => workspace.value(row, field) === value));
      setText("outcome", "");
      show("undo", false);
      byId("candidates-heading").focus({ preventScroll: true });
    });
  }

  #offerUndo(words, undo) {
    setText("undo", words || "");
    show("undo", words);
    byId("undo").onclick = undo;
  }

  // A name that is still being typed would use up the program's look-ups.
  async #askRoster() {
    if (this.#isAsking || byId("card").open || this.#workspace.failure) return;
    this.#isAsking = true;
    const isNews = await askAbout(this.#desk.base, this.table.page);
    this.#isAsking = false;
    if (isNews) this.draw();
  }
}
