// "This is how we read it": a spreadsheet's sheets and columns, and the user's corrections.

import { drawValues, summaryOf } from "./account-values.js";
import { Failure } from "./api.js";
import { announce, byId, copy, fillProblems, partOf, show } from "./dom.js";
import { attempt, clearProblems } from "./problems.js";
import { inSentence, t } from "./wording.js";

const isolated = (texts) => texts.map(inSentence).join(" · ");

export class AccountView {
  /** What the user has said. It is a new object after every change. */
  readAs = {};
  #check;
  #onVerdict;
  #account;
  #turn = 0;
  #isDrawing = false;

  /** `onVerdict` gets the answer for a file that can be used, and null while it cannot. */
  constructor(onVerdict) {
    this.#onVerdict = onVerdict;
    for (const way of ["lower", "higher"]) {
      byId(`${way}-is-better`).addEventListener("change", () =>
        this.#correct({ higher_is_better: way === "higher" }),
      );
    }
    // Columns and values are named by their text, which another encoding changes.
    byId("encoding").addEventListener("change", ({ target }) =>
      this.#correct({ encoding: target.value, values: {}, leave_out: {} }),
    );
  }

  /** `check(readAs)` asks the server. A refusal is thrown, after its account has been drawn. */
  async open(check) {
    this.close();
    this.#check = check;
    this.readAs = {};
    const failure = await this.#read();
    if (failure) throw failure;
  }

  close() {
    this.#turn += 1;
    this.#account = null;
    for (const id of ["account", "account-busy", "account-errors"]) show(id, false);
  }

  get isShown() {
    return Boolean(this.#account);
  }

  /** Resolves to the refusal, if there is one. An answer that a later one overtook is dropped. */
  async #read() {
    const turn = ++this.#turn;
    const answer = await this.#check(this.readAs).catch((failure) => failure);
    if (turn !== this.#turn) return null;
    const failure = answer instanceof Error ? answer : null;
    if (failure && !(failure instanceof Failure)) throw failure;
    show("account-busy", false);
    if (answer.account) this.#draw(answer.account);
    await this.#onVerdict(failure ? null : answer);
    return failure;
  }

  #correct(change) {
    // A field that is removed while it has the focus reports its half-typed text.
    if (this.#isDrawing) return;
    this.readAs = { ...this.readAs, ...change };
    clearProblems();
    show("account-errors", false);
    show("account-busy", true);
    attempt(byId("account"), async () => {
      await this.#onVerdict(null);
      const failure = await this.#read();
      // Beside the controls, so that the focus stays where the user is working.
      if (failure) fillProblems(byId("account-errors"), failure.problems);
      announce(t(failure ? "account.needs_correcting" : "account.read_again"));
    });
  }

  #draw(account) {
    const { dataset, value: typed, defaultValue } = document.activeElement ?? document.body;
    const unfolded = [...byId("account").querySelectorAll("details[open]")];
    const open = unfolded.map((details) => details.dataset.column);
    this.#account = account;
    this.#isDrawing = true;
    byId("account-sheets").replaceChildren(...account.sheets.map((sheet) => this.#sheet(sheet)));
    this.#isDrawing = false;
    show("account-direction", account.higher_is_better !== null);
    byId(`${account.higher_is_better ? "higher" : "lower"}-is-better`).checked = true;
    show("account", true);
    const encodings = account.encodings.map(({ encoding, label }) => new Option(label, encoding));
    byId("encoding").replaceChildren(...encodings);
    byId("encoding").value = account.encoding;
    show("account-encoding", encodings.length > 0);
    for (const details of byId("account").querySelectorAll("details")) {
      details.open = open.includes(details.dataset.column);
    }
    const controls = [...byId("account").querySelectorAll("[data-key]")];
    const focused = controls.find((control) => control.dataset.key === dataset.key);
    // The answer about one value can arrive while the next is being typed.
    if (focused?.type === "text" && typed !== defaultValue) this.#resume(focused, typed);
    focused?.focus();
  }

  /** A text that a script has put into a field fires no change when the field is left. */
  #resume(field, typed) {
    field.value = typed;
    const send = () => field.dispatchEvent(new Event("change"));
    const isUnsent = () => field.value === typed && typed.trim() !== field.defaultValue;
    field.addEventListener("blur", () => isUnsent() && send());
  }

  #sheet({ name, is_hidden: isHidden, use, label, tables, labels, left_out: leftOut, meanings }) {
    const given = labels.filter(({ reason }) => reason !== "label");
    const view = copy("account-sheet", {
      name,
      label,
      hidden: isHidden ? t("account.hidden") : "",
      labels: given.map(({ why, examples }) => `${why}: ${isolated(examples)}`).join(" · "),
    });
    view.querySelector('[data-slot="label"]').classList.add(use ? "good" : "warning");
    const isFixed = use === "populations";
    const lists = this.#account.sheets.filter((listed) => listed.use !== "populations");
    partOf(view, "use").hidden = isFixed || (lists.length === 1 && Boolean(use));
    const box = Object.assign(partOf(view, "use").querySelector("input"), { checked: use });
    box.dataset.key = `sheet ${name}`;
    box.dataset.sheet = name;
    box.addEventListener("change", () => {
      const ticked = byId("account").querySelectorAll("[data-sheet]:checked");
      this.#correct({ sheets: [...ticked].map((box) => box.dataset.sheet) });
    });
    partOf(view, "tables").append(...tables.map((table) => this.#table(table, isFixed, meanings)));
    const asides = leftOut.map(({ where, why, examples }) =>
      copy("account-aside", { where: `${where}:`, why, examples: `(${isolated(examples)})` }),
    );
    partOf(view, "left-out").hidden = asides.length === 0;
    partOf(view, "left-out")
      .querySelector("ul")
      .append(...asides);
    return view;
  }

  #table({ columns, count }, isFixed, meanings) {
    const view = copy("account-table", { count: t("account.rows_read", { count }) });
    const telling = columns.filter((column) => column.heading || column.first_values.length);
    view
      .querySelector("tbody")
      .append(...telling.map((column) => this.#column(column, isFixed, meanings)));
    return view;
  }

  #column(column, isFixed, offered) {
    const { key, letter, heading: typed, meaning, label, why, first_values: values } = column;
    const heading = typed || t("account.untitled");
    const slots = { letter, heading, why, values: isolated(values), label: isFixed ? label : "" };
    const view = copy("account-column", { ...slots, summary: summaryOf(column) });
    drawValues(partOf(view, "values"), isFixed ? { ...column, values: [] } : column, (change) =>
      this.#correct(change(this.readAs)),
    );
    this.#sharing(partOf(view, "sharing"), column, heading);
    view.classList.toggle("unused", meaning === "unused");
    const select = view.querySelector("select");
    if (isFixed) {
      select.remove();
      return view;
    }
    const meanings = offered.filter(
      (option) => option.meaning === meaning || option.label !== label,
    );
    const own = meanings.some((option) => option.meaning === meaning) ? [] : [{ meaning, label }];
    select.append(
      ...[...own, ...meanings].map((option) => new Option(option.label, option.meaning)),
    );
    select.value = meaning;
    select.dataset.key = key;
    select.setAttribute("aria-label", t("account.meaning_of", { letter, heading }));
    select.addEventListener("change", () => this.#give(key, select.value));
    return view;
  }

  #sharing(label, { key, letter, meaning, sharing }, heading) {
    if (!sharing) {
      label.remove();
      return;
    }
    const box = Object.assign(label.querySelector("input"), { checked: sharing.is_shown });
    box.dataset.key = `sharing ${key}`;
    box.setAttribute("aria-label", t("account.may_see_column", { letter, heading }));
    box.addEventListener("change", () =>
      this.#give(key, box.checked === sharing.is_shown ? meaning : sharing.otherwise),
    );
  }

  #give(key, meaning) {
    this.#correct({ columns: { ...this.readAs.columns, [key]: meaning } });
  }
}
