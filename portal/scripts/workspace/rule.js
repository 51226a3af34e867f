// @ts-check
// The program's priority rule. All of it is one cell of the plan, which holds a list of steps.

import { actionOf, byId, copy, show } from "../lib/dom.js";
import { attributeName } from "../lib/season.js";
import { PLAN, stepsIn } from "./fields.js";

/** @typedef {{ attribute: string, first: string }} Step */

const kind = /** @type {HTMLSelectElement} */ (byId("priority"));

export class Rule {
  /** @type {import("./workspace.js").Workspace} */
  // @ts-expect-error It is opened before anything else is asked of it.
  #workspace;
  #drawn = "";
  /** @type {Step[]} Brought back if the rule is switched off and on again. */
  #last = [];

  constructor() {
    kind.addEventListener("change", () => this.#save(kind.value === "rule" ? this.#last : null));
    byId("add-step").addEventListener("click", () => {
      const steps = this.#steps ?? [];
      const unused = this.#columns.find((name) => !steps.some((own) => own.attribute === name));
      this.#save([...steps, { attribute: unused ?? this.#columns[0], first: "yes" }]);
      byId(`step-${steps.length}-attribute`).focus();
    });
  }

  /** @param {import("./workspace.js").Workspace} workspace */
  open(workspace) {
    [this.#workspace, this.#drawn, this.#last] = [workspace, "", []];
    this.draw();
  }

  draw() {
    const steps = this.#steps;
    const shape = JSON.stringify([steps, this.#columns]);
    kind.classList.toggle("conflicted", this.#workspace.isConflicted(PLAN, "priority"));
    if (shape === this.#drawn) return;
    this.#drawn = shape;
    this.#last = steps ?? this.#last;
    kind.value = steps ? "rule" : "hand";
    show("rule", steps);
    const focused = document.activeElement?.id;
    byId("steps").replaceChildren(...(steps ?? []).map((_, at, all) => this.#step(all, at)));
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  /** @returns {Step[] | null} */
  get #steps() {
    return stepsIn(this.#workspace.value(PLAN, "priority"));
  }

  /** @returns {string[]} */
  get #columns() {
    return this.#workspace.contents.rule_columns;
  }

  /** @param {Step[] | null} steps */
  #save(steps) {
    this.#workspace.edit([{ row: PLAN, field: "priority", value: steps && JSON.stringify(steps) }]);
  }

  /** @type {(steps: Step[], at: number) => HTMLElement} */
  #step(steps, at) {
    const view = copy("step");
    const names = new Set([...this.#columns, steps[at].attribute]);
    view
      .querySelector("[name=attribute]")
      .append(...[...names].map((name) => new Option(attributeName(name), name)));
    for (const part of /** @type {const} */ (["attribute", "first"])) {
      const select = view.querySelector(`[name=${part}]`);
      Object.assign(select, { id: `step-${at}-${part}`, value: steps[at][part] });
      select.onchange = () =>
        this.#save(steps.map((own, n) => (n === at ? { ...own, [part]: select.value } : own)));
    }
    const others = steps.filter((_, n) => n !== at);
    Object.assign(actionOf(view, "up"), { hidden: at === 0 }).onclick = () => {
      this.#save([...others.slice(0, at - 1), steps[at], ...others.slice(at - 1)]);
      byId(`step-${at - 1}-attribute`).focus();
    };
    actionOf(view, "remove").onclick = () => {
      this.#save(others);
      byId("add-step").focus();
    };
    return view;
  }
}
