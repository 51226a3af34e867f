// Send one of the standard messages to the candidates who are selected in the table.

import { post } from "../lib/api.js";
import { byId, confirmed, fillFolded, show, showStep } from "../lib/dom.js";
import { fieldFailure, onSubmit } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { nameOf } from "./columns.js";
import { isOut } from "./fields.js";

export class Compose {
  #desk;
  #workspace;
  #people;
  #form = byId("compose");

  constructor(desk, onSent) {
    this.#desk = desk;
    this.#form.addEventListener("change", () => this.#draw());
    addEventListener("beforeunload", (event) => {
      if (byId("line").value && !this.#form.hidden) event.preventDefault();
    });
    onSubmit("compose", async () => {
      const [kind, people] = [this.#kind, this.#people.filter((person) => !this.#obstacle(person))];
      const count = people.length;
      if (count === 0) throw fieldFailure("recipients", t("message.nobody"));
      if (!(await confirmed(t("message.confirm", { count, kind: t(`message.${kind}`) })))) return;
      const names = Object.fromEntries(
        people.filter(({ name }) => name).map(({ id, name }) => [id, name]),
      );
      const candidates = people.map(({ id }) => id);
      await post(`${desk.base}/messages`, { kind, candidates, names, line: byId("line").value });
      this.#form.reset();
      await onSent(t("message.sent", { count }));
    });
  }

  get #kind() {
    return this.#form.elements.kind.value;
  }

  open(workspace, people) {
    // A personal line is meant for its own recipients alone.
    const before = new Set(workspace === this.#workspace ? this.#people.map(({ id }) => id) : []);
    if (!people.every(({ id }) => before.has(id))) this.#form.reset();
    this.#workspace = workspace;
    this.#people = people;
    const { settings, in_round: inRound } = this.#desk.state.season;
    show("kind-reserved", settings.choice === "2019" && !inRound);
    this.#draw();
    showStep("compose", { focus: true });
  }

  /** Why this person cannot get the chosen message, if there is a reason. */
  #obstacle({ id, told, submittedRank }) {
    const isRanked = submittedRank !== undefined || this.#workspace.value(id, "rank") !== null;
    if (told === this.#kind) return "had_it";
    if (this.#kind !== "declined" && isOut(this.#workspace, id)) return "is_out";
    if (this.#kind === "reserved" && submittedRank !== 0) return "not_rank_zero";
    return this.#kind === "declined" && isRanked ? "is_ranked" : null;
  }

  #draw() {
    const program = programName(this.#desk.program.id);
    byId("words").textContent = t(`message.${this.#kind}_text`, { program });
    const named = (person) => ({ name: nameOf(person), obstacle: this.#obstacle(person) });
    const people = this.#people.map(named);
    const sentTo = people.filter(({ obstacle }) => !obstacle);
    const leftOut = people.filter(({ obstacle }) => obstacle);
    fillFolded(
      "sent-to",
      "message.sent_to",
      sentTo.map(({ name }) => name),
    );
    fillFolded(
      "not-sent-to",
      "message.not_sent_to",
      leftOut.map((own) => t(`message.${own.obstacle}`, own)),
    );
  }
}
