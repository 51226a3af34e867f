// @ts-check
// Questions to answer. What is typed is kept as a draft until the server has it.

import { copy, slotOf } from "./dom.js";
import { t } from "./wording.js";

/** @typedef {Model<"AskedQuestion">} Question */
/** @typedef {NonNullable<Model<"NewAnswers">["answers"]>} Answers */
/** @typedef {{ get(key: string): any, set(key: string, value: unknown): unknown }} Drafts */
/** @typedef {{ box: HTMLElement, read(): Answers[string], write(answer: Answers[string]): void }} Field */

/** @type {(box: HTMLElement, question: Question) => Field} */
function typedField(box, { kind, label, longest }) {
  const [line, lines] = [box.querySelector("input"), box.querySelector("textarea")];
  const input = /** @type {HTMLInputElement} */ (kind === "long_text" ? lines : line);
  for (const other of box.querySelectorAll(":scope > :is(input, textarea, label, button)")) {
    if (other !== input) other.remove();
  }
  input.ariaLabel = label;
  // A limit on the field itself would cut a pasted text short without a word.
  const count = box.appendChild(document.createElement("small"));
  const recount = () => {
    const isLong = longest && input.value.length > 0.8 * longest;
    count.textContent = isLong ? t("applying.length", { length: input.value.length, longest }) : "";
  };
  input.addEventListener("input", recount);
  if (kind === "number") input.inputMode = "decimal";
  return {
    box,
    read: () => input.value || null,
    write(answer) {
      input.value = typeof answer === "string" || typeof answer === "number" ? `${answer}` : "";
      recount();
    },
  };
}

/** @type {(box: HTMLElement, question: Question) => Field} */
function chosenField(box, { id, kind, options, required }) {
  const [model, clear] = /** @type {HTMLElement[]} */ ([
    box.querySelector("label"),
    box.querySelector("button"),
  ]);
  const type = kind === "choices" ? "checkbox" : "radio";
  const inputs = options.map(({ label }) => {
    const line = box.insertBefore(/** @type {HTMLElement} */ (model.cloneNode(true)), model);
    Object.assign(line.lastElementChild ?? {}, { textContent: label });
    const input = /** @type {HTMLInputElement} */ (line.firstElementChild);
    return Object.assign(input, { type, name: `answer-${id}` });
  });
  for (const other of box.querySelectorAll(":scope > :is(input, textarea)")) other.remove();
  model.remove();
  const offerClearing = () => {
    clear.hidden = required || type !== "radio" || !inputs.some(({ checked }) => checked);
  };
  /** @type {Field} */
  const field = {
    box,
    read() {
      const chosen = options.filter((_, at) => inputs[at].checked).map(({ value }) => value);
      return type === "checkbox" && chosen.length ? chosen.map(String) : (chosen[0] ?? null);
    },
    write(answer) {
      options.forEach(({ value }, at) => {
        inputs[at].checked = [answer].flat().includes(value);
      });
      offerClearing();
    },
  };
  box.addEventListener("input", offerClearing);
  clear.addEventListener("click", () => {
    field.write(null);
    inputs[0].focus();
    box.dispatchEvent(new Event("input", { bubbles: true }));
  });
  return field;
}

/** @type {(one: unknown, other: unknown) => boolean} */
const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);

export class Form {
  /** @type {Map<string, Field>} */
  #fields = new Map();
  /** @type {Answers} What each field showed of the stored answer. */
  #shown = {};
  #drafts;
  #key;
  /** The stored answers, as this form has seen them. */
  seen;

  /**
   * @param {HTMLElement} root
   * @param {{ questions: Question[], answers?: Answers }} asking
   * @param {{ drafts: Drafts, key: string, isOpen?: boolean }} where
   */
  constructor(root, { questions, answers = {} }, { drafts, key, isOpen = true }) {
    this.#drafts = drafts;
    this.#key = `answers:${key}`;
    this.seen = { answers };
    const draft = (isOpen && drafts.get(this.#key)) || {};
    for (const question of questions) {
      const { id, label, required, options, remarks } = question;
      const optional = !required && t("applying.optional");
      const box = copy("asked", { label, optional, remarks: remarks.join("\n") });
      Object.assign(box, { id: `answer-${id}`, disabled: !isOpen });
      const field = (options.length ? chosenField : typedField)(box, question);
      field.write(answers[id] ?? null);
      this.#shown[id] = field.read();
      if (id in draft) field.write(draft[id]);
      this.#fields.set(id, field);
    }
    root.replaceChildren(...[...this.#fields.values()].map(({ box }) => box));
    root.oninput = () => drafts.set(this.#key, this.isEdited ? this.edits : null);
  }

  /** Only what was edited is sent, so that an answer from another device stays. */
  get edits() {
    const now = [...this.#fields].map(([id, field]) => /** @type {const} */ ([id, field.read()]));
    return Object.fromEntries(now.filter(([id, answer]) => !isSame(answer, this.#shown[id])));
  }

  get isEdited() {
    return Object.keys(this.edits).length > 0;
  }

  dropDraft() {
    this.#drafts.set(this.#key, null);
  }

  /**
   * Put each problem beside its question. Returns the first such question.
   * @param {{ message: string, place?: { field?: string } }[]} problems
   */
  mark(problems) {
    const marked = [...this.#fields.values()].filter(({ box }) => {
      const message = problems.find(({ place }) => place?.field === box.id)?.message;
      Object.assign(slotOf(box, "fault"), { textContent: message, hidden: !message });
      return message;
    });
    return marked[0]?.box;
  }
}
