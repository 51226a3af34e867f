// One candidate's card in the workspace: details, everyone's notes, and who changed what.

import { post } from "../lib/api.js";
import {
  byId,
  confirmed,
  copy,
  fillSentences,
  fillSlots,
  linkTo,
  setText,
  show,
} from "../lib/dom.js";
import { onSubmit } from "../lib/problems.js";
import { formatDay } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { detailsOf } from "../program/details.js";
import { drawAnswers } from "./answers.js";
import { nameOf } from "./columns.js";
import { changedBy, refreshAll, tie } from "./controls.js";
import { authorName, fieldName, idKey, PLAN, writtenOn } from "./fields.js";
import { rosterOf } from "./roster.js";

export class Card {
  #desk;
  #session;
  #id;

  constructor(desk, session, candidates) {
    this.#desk = desk;
    this.#session = session;
    byId("close-card").addEventListener("click", () => byId("card").close());
    byId("card").addEventListener("close", () => candidates.draw());
    byId("card-listed").addEventListener("click", () => {
      const person = session.workspace.person(this.#id);
      byId("card").close();
      candidates.setListed([person], person.isRemoved);
    });
    onSubmit("id-form", async () => {
      const { workspace } = session;
      const id = byId("right-id").value.trim() || this.#id;
      byId("card").close();
      const twin = idKey(id) !== idKey(this.#id) && workspace.person(id);
      if (twin && !(await confirmed(t("editor.confirm_join", { name: nameOf(twin) })))) return;
      await workspace.requireSaved();
      await post(`${desk.base}/workspace/id`, { row: this.#id, id });
      await workspace.sync();
      candidates.table.reveal(idKey(id));
    });
  }

  open(id, focusId) {
    const { workspace } = this.#session;
    this.#id = id;
    tie(byId("own-note"), workspace, id, workspace.own("note"));
    tie(byId("own-score"), workspace, id, workspace.own("score"));
    tie(byId("card-name"), workspace, id, "name");
    byId("right-id").value = id;
    byId("card-answers").replaceChildren();
    byId("card").showModal();
    this.draw();
    if (focusId) byId(focusId).focus();
  }

  draw() {
    if (!byId("card").open) return;
    const { workspace } = this.#session;
    const person = workspace.person(this.#id);
    if (!person) return byId("card").close();
    const [known, { answers }] = [rosterOf(person), workspace.contents];
    fillSlots(byId("card-facts"), {
      ...known,
      id: person.id,
      name: nameOf(person),
      details: known && detailsOf(known, person.applicant ? answers : []),
    });
    drawAnswers(this.#desk.base, answers, person);
    linkTo(byId("card-whatsapp"), person.applicant?.whatsapp);
    byId("card-name").placeholder = person.applicant?.name ?? "";
    show("id-form", workspace.cell(person.id, "listed").value !== null);
    setText("card-listed", t(person.isRemoved ? "editor.bring_back" : "editor.remove_row"));
    refreshAll(byId("card"));
    this.#drawColleagues(workspace, person);
    const lines = workspace
      .fields(person.id)
      .map((field) => ({ field, ...workspace.cell(person.id, field) }))
      .filter((cell) => cell.at)
      .sort((a, b) => Date.parse(b.at) - Date.parse(a.at))
      .map(
        (cell) =>
          `${fieldName(person.id, cell.field, (own) => workspace.value(PLAN, own))}: ${changedBy(cell)}`,
      );
    fillSentences(byId("card-history").querySelector("ul"), lines);
    show("card-history", lines.length > 0);
  }

  #drawColleagues(workspace, { id }) {
    const written = ["score", "note"].flatMap((kind) => writtenOn(workspace, id, kind));
    const authors = new Set(written.map(({ author }) => author));
    authors.delete(workspace.contents.author);
    const items = [...authors].map((author) => {
      const [score, note] = ["score", "note"].map((kind) =>
        workspace.cell(id, `${kind}-${author}`),
      );
      return copy("colleague-view", {
        name: authorName(author),
        score: score.value && t("editor.gave_score", { score: score.value }),
        time: note.value && note.at && formatDay(note.at),
        note: note.value,
      });
    });
    byId("colleague-views").replaceChildren(...items);
  }
}
