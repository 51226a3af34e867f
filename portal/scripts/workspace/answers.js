// @ts-check
// The applicants' answers in the workspace: as columns, as filters and on a card.

import { post } from "../lib/api.js";
import { byId, copy, show } from "../lib/dom.js";
import { inBackground } from "../lib/problems.js";
import { onDevice } from "../lib/storage.js";
import { t } from "../lib/wording.js";

/** @typedef {Model<"ShownAnswers">} Answers */
/** @typedef {{ id: string, applicant?: { id: string } }} Person */

/** @type {(answers: Answers, person: Person) => string[]} */
const cellOf = ({ cells }, { applicant }) => (applicant && cells[applicant.id]) || [];
/** @type {(answers: Answers) => string} */
const keyOf = ({ id, attribute }) => `${attribute ? "council" : "own"} ${id}`;

/** Which questions this colleague has chosen to see in the table. */
export class ShownQuestions {
  /** @type {Record<string, boolean>} */
  #chosen = {};
  #key = "";
  #drawn = "";
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** @param {string} base */
  open(base) {
    [this.#key, this.#drawn] = [`answer-columns:${base}`, ""];
    this.#chosen = onDevice.get(this.#key) ?? {};
  }

  /**
   * Offers all of them, and returns the chosen.
   * @param {Answers[]} all
   */
  among(all) {
    const offered = JSON.stringify(all.map((own) => [keyOf(own), own.label]));
    if (offered !== this.#drawn)
      byId("answer-choices").replaceChildren(...all.map((own) => this.#box(own)));
    this.#drawn = offered;
    show("answer-columns", all.length > 0);
    return all.filter((own) => this.#chosen[keyOf(own)]);
  }

  /** @param {Answers} answers */
  #box(answers) {
    const box = copy("answer-choice", {
      label: answers.label,
      tag: answers.attribute
        ? t("editor.of_registration")
        : answers.is_retired && t("editor.retired"),
    });
    const input = box.querySelector("input");
    input.checked = Boolean(this.#chosen[keyOf(answers)]);
    input.onchange = () => {
      this.#chosen[keyOf(answers)] = input.checked;
      onDevice.set(this.#key, this.#chosen);
      this.#onChange();
    };
    return box;
  }
}

/**
 * `all()` gives the answers as they are now, since a column outlasts them.
 * @type {(answers: Answers, all: () => Answers[]) => (person: Person) => string[]}
 */
const reader = (answers, all) => (person) =>
  cellOf(all().find((own) => keyOf(own) === keyOf(answers)) ?? answers, person);

/** @type {(answers: Answers, all: () => Answers[]) => object} */
export function answerColumn(answers, all) {
  const read = reader(answers, all);
  /** @param {Person} person */
  const number = (person) =>
    Number.isFinite(Number(read(person)[0])) ? Number(read(person)[0]) : null;
  return {
    label: answers.label,
    look: answers.kind === "long_text" ? "answer prose" : "answer",
    text: (/** @type {Person} */ person) => read(person).join(", "),
    order: answers.kind === "number" ? number : undefined,
  };
}

/** @type {(answers: Answers, all: () => Answers[]) => object} */
export function answerFilter(answers, all) {
  const [read, key] = [reader(answers, all), keyOf(answers)];
  /** @type {(name: string, label: string, fits: (cell: string[]) => unknown) => object} */
  const option = (name, label, fits) => ({
    key: `${key} ${name}`,
    label,
    fits: (/** @type {Person} */ person) => fits(read(person)),
  });
  return {
    label: answers.label,
    options: [
      { key: "", label: t("editor.any") },
      ...answers.options.map((label) =>
        option(`= ${label}`, label, (cell) => cell.includes(label)),
      ),
      option("some", t("editor.has_answered"), (cell) => cell.length),
      option("none", t("editor.has_not_answered"), (cell) => !cell.length),
    ],
  };
}

let onCard = "";

/**
 * The table's cells are cut short, so the card asks for the program's own answers in full.
 * @type {(base: `programs/${string}`, all: Answers[], person: Person) => void}
 */
export function drawAnswers(base, all, person) {
  const known = JSON.stringify([
    base,
    person.id,
    all.map((own) => [own.label, cellOf(own, person)]),
  ]);
  if (known === onCard && byId("card-answers").hasChildNodes()) return;
  onCard = known;
  const given = all.filter((own) => cellOf(own, person).length);
  const said = given.map((own) => ({
    question: own.label,
    answer: cellOf(own, person).join(", "),
  }));
  /** @param {Model<"Said">[]} lines */
  const draw = (lines) =>
    byId("card-answers").replaceChildren(...lines.map((own) => copy("said", own)));
  draw(said);
  if (given.every(({ attribute }) => attribute)) return;
  inBackground(async () => {
    const whole = await post(`${base}/applicants/answers`, { id: person.id });
    if (known === onCard) draw([...whole.said, ...said.filter((_, at) => given[at].attribute)]);
  });
}
