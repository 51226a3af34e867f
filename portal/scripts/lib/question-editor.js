// @ts-check
// Writing the questions of an application or of registration. The markup is in
// parts/question_editor.html.

import { actionOf, byId, confirmed, copy, partOf, show } from "./dom.js";
import { inTab } from "./storage.js";
import { inLanguage, t } from "./wording.js";

/** @typedef {Model<"OwnQuestions">["questions"][number] & { column?: string, for_programs?: boolean }} Question */
/** @typedef {Question["label"]} Text */
/** @typedef {{ questions: Question[], retired: Question[], answered: Record<string, number> }} Stored */

/** @type {(root: Element, name: string) => HTMLInputElement} */
const fieldOf = (root, name) =>
  /** @type {HTMLInputElement} */ (root.querySelector(`[name=${name}]`));
/** @type {(question: Question) => boolean} */
const hasOptions = ({ kind }) => kind === "choice" || kind === "choices";

export class QuestionEditor {
  /** @type {Stored} */
  #stored = { questions: [], retired: [], answered: {} };
  /** @type {Question[]} */
  #questions = [];
  /** @type {string[]} */
  #languages = [];
  #key = "";
  /** The questions on which the edits build. */
  seen = { questions: this.#questions };

  constructor() {
    byId("add-question").addEventListener("click", () => {
      const id = `q${Date.now().toString(36)}${Math.random().toString(36).slice(2, 6)}`;
      this.#add({ id, label: "", kind: "text", required: false, options: [] });
    });
    byId("discard-questions").addEventListener("click", async () => {
      if (await confirmed(t("asking.confirm_discard"))) this.saved(this.#stored);
    });
  }

  /**
   * What was typed under this `key` and never saved comes back.
   * @param {Stored} stored
   * @param {string[]} languages
   * @param {string} key
   */
  open(stored, languages, key) {
    [this.#stored, this.#languages, this.#key] = [stored, languages, `questions:${key}`];
    const draft = inTab.get(this.#key);
    this.#questions = draft?.questions ?? JSON.parse(JSON.stringify(stored.questions));
    this.seen = draft?.seen ?? { questions: stored.questions };
    this.#draw();
    show("questions-draft", draft);
  }

  /** @param {Stored} stored */
  saved(stored) {
    inTab.set(this.#key, null);
    this.open(stored, this.#languages, this.#key.replace("questions:", ""));
  }

  /** An option keeps its value once anyone may have chosen it, and is otherwise its own words. */
  get questions() {
    return this.#questions.map((own) => {
      const options = (hasOptions(own) ? (own.options ?? []) : []).map((option) => {
        if (typeof option === "string") return option;
        const { value, label } = option;
        const words = typeof label === "string" ? label : Object.values(label)[0];
        const kept = (this.#stored.answered[own.id] && value) || words;
        return kept === label ? kept : { value: kept, label };
      });
      return { ...own, options: options.filter(Boolean) };
    });
  }

  /** @param {Question} question */
  #add(question) {
    this.#questions.push(question);
    this.#changed(`#question-${this.#questions.length - 1} [data-in]:not([hidden]) input`);
  }

  #keep() {
    inTab.set(this.#key, { questions: this.#questions, seen: this.seen });
    byId("question-list").dispatchEvent(new Event("edit", { bubbles: true }));
  }

  /** @param {string} focused a selector */
  #changed(focused) {
    this.#keep();
    this.#draw();
    /** @type {HTMLElement | null} */ (document.querySelector(focused))?.focus();
  }

  #draw() {
    byId("question-list").replaceChildren(...this.#questions.map((own, at) => this.#card(own, at)));
    show("no-questions", this.#questions.length === 0);
    const { questions, retired } = this.#stored;
    const gone = [...questions, ...retired].filter(
      ({ id }) => this.#answered(id) && !this.#questions.some((own) => own.id === id),
    );
    const items = gone.map((own) => {
      const slots = { label: inLanguage(own.label), answered: this.#answered(own.id) };
      const item = copy("retired-question", slots);
      item.querySelector("button").onclick = () => this.#add(JSON.parse(JSON.stringify(own)));
      return item;
    });
    byId("retired-list").replaceChildren(...items);
    show("retired", items.length > 0);
  }

  /** @param {string} id */
  #answered(id) {
    const count = this.#stored.answered[id];
    return count ? t("asking.answered", { count }) : "";
  }

  /** @type {(question: Question, at: number) => HTMLElement} */
  #card(question, at) {
    const [title, all] = [t("asking.number", { number: at + 1 }), this.#questions];
    const card = copy("question", { title, number: title, answered: this.#answered(question.id) });
    card.id = `question-${at}`;
    this.#tieText(partOf(card, "label"), question.label, (label) =>
      Object.assign(question, { label }),
    );
    for (const name of /** @type {const} */ (["kind", "column", "required", "for_programs"])) {
      const input = fieldOf(card, name);
      const state = input?.type === "checkbox" ? "checked" : "value";
      if (!input) continue;
      Object.assign(input, { [state]: question[name] ?? "" });
      input.oninput = () => {
        Object.assign(question, { [name]: input[state] });
        if (name === "kind" && hasOptions(question) && !question.options?.length)
          question.options = ["", ""];
        if (name === "kind") this.#changed(`#${card.id} [name=kind]`);
        else this.#keep();
      };
    }
    const { questions, retired } = this.#stored;
    const isStored = [...questions, ...retired].some(({ id }) => id === question.id);
    if (fieldOf(card, "column")) fieldOf(card, "column").readOnly = isStored;
    const options = hasOptions(question) ? (question.options ?? []) : [];
    partOf(card, "options").append(
      ...options.map((_, place) => this.#option(card.id, options, place)),
    );
    actionOf(card, "option").hidden = !hasOptions(question);
    actionOf(card, "option").onclick = () => {
      options.push("");
      this.#changed(`#${card.id} .override:last-child [data-in]:not([hidden]) input`);
    };
    for (const [action, to] of Object.entries({ up: at - 1, down: at + 1, remove: at })) {
      const button = actionOf(card, action);
      button.ariaLabel = t(`asking.${action}`, { number: at + 1 });
      button.ariaDisabled = !all[to];
      button.onclick = () => {
        if (!all[to]) return;
        all.splice(at, 1);
        if (to !== at) all.splice(to, 0, question);
        this.#changed(to === at ? "#add-question" : `#question-${to} [data-action=${action}]`);
      };
    }
    return card;
  }

  /** @type {(card: string, options: NonNullable<Question["options"]>, at: number) => HTMLElement} */
  #option(card, options, at) {
    const [row, own] = [copy("question-option"), options[at]];
    const { value, label } = typeof own === "string" ? { value: own, label: own } : own;
    this.#tieText(row, label, (typed) =>
      options.splice(at, 1, typed ? { value, label: typed } : ""),
    );
    row.querySelector("button").onclick = () => {
      options.splice(at, 1);
      this.#changed(`#${card} [data-action=option]`);
    };
    return row;
  }

  /** @type {(root: HTMLElement, text: Text, take: (text: Text) => unknown) => void} */
  #tieText(root, text, take) {
    const isHebrew = typeof text === "string" && /[א-ת]/.test(text);
    const own = this.#languages.find((code) => (code === "he") === isHebrew) ?? this.#languages[0];
    /** @type {Record<string, string>} */
    const texts = typeof text === "string" ? { [own]: text } : text;
    const inputs = [...root.querySelectorAll("input")];
    for (const input of inputs) {
      input.value = texts[input.name] ?? "";
      input
        .closest("label")
        ?.toggleAttribute("hidden", !(input.value || this.#languages.includes(input.name)));
    }
    root.oninput = () => {
      const given = inputs
        .map(({ name, value }) => [name, value.trim()])
        .filter(([, typed]) => typed);
      take(given.length > 1 ? Object.fromEntries(given) : (given[0]?.[1] ?? ""));
      this.#keep();
    };
  }
}
