// "This is how we read it": a spreadsheet's sheets and columns, and the user's corrections.

import { Failure } from "./api.js";
import { announce, byId, copy, fillProblems, partOf, show } from "./dom.js";
import { attempt, clearProblems } from "./problems.js";
import { t } from "./wording.js";

const isolated = (texts) => texts.map((text) => t("site.isolated", { text })).join(" · ");

export class AccountView {
  /** What the user has said. It is a new object after every change. */
  readAs = {};
  #check;
  #onVerdict;
  #account;
  #turn = 0;

  /** `onVerdict` gets the answer for a file that can be used, and null while it cannot. */
  constructor(onVerdict) {
    this.#onVerdict = onVerdict;
    for (const way of ["lower", "higher"]) {
      byId(`${way}-is-better`).addEventListener("change", () =>
        this.#correct({ higher_is_better: way === "higher" }),
      );
    }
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
    const focused = document.activeElement?.dataset.key;
    this.#account = account;
    byId("account-sheets").replaceChildren(...account.sheets.map((sheet) => this.#sheet(sheet)));
    show("account-direction", account.higher_is_better !== null);
    byId(`${account.higher_is_better ? "higher" : "lower"}-is-better`).checked = true;
    show("account", true);
    const controls = byId("account").querySelectorAll("[data-key]");
    if (focused) [...controls].find((control) => control.dataset.key === focused)?.focus();
  }

  #sheet({ name, is_hidden: isHidden, use, label, tables, labels, left_out: leftOut }) {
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
    partOf(view, "tables").append(...tables.map((table) => this.#table(table, isFixed)));
    const asides = leftOut.map(({ where, why, examples }) =>
      copy("account-aside", { where: `${where}:`, why, examples: `(${isolated(examples)})` }),
    );
    partOf(view, "left-out").hidden = asides.length === 0;
    view.querySelector("ul").append(...asides);
    return view;
  }

  #table({ columns, count }, isFixed) {
    const view = copy("account-table", { count: t("account.rows_read", { count }) });
    const telling = columns.filter((column) => column.heading || column.first_values.length);
    view.querySelector("tbody").append(...telling.map((column) => this.#column(column, isFixed)));
    return view;
  }

  #column({ key, letter, heading: typed, meaning, label, why, first_values: values }, isFixed) {
    const heading = typed || t("account.untitled");
    const slots = { letter, heading, why, values: isolated(values), label: isFixed ? label : "" };
    const view = copy("account-column", slots);
    view.classList.toggle("unused", meaning === "unused");
    const select = view.querySelector("select");
    if (isFixed) {
      select.remove();
      return view;
    }
    const { meanings } = this.#account;
    const own = meanings.some((option) => option.meaning === meaning) ? [] : [{ meaning, label }];
    select.append(
      ...[...own, ...meanings].map((option) => new Option(option.label, option.meaning)),
    );
    select.value = meaning;
    select.dataset.key = key;
    select.setAttribute("aria-label", t("account.meaning_of", { letter, heading }));
    select.addEventListener("change", () =>
      this.#correct({ columns: { ...this.readAs.columns, [key]: select.value } }),
    );
    return view;
  }
}
