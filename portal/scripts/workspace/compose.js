// Send one of the standard messages to the candidates who are selected in the table.

import { post } from "../lib/api.js";
import { byId, confirmed, fillFolded, setText, show, showStep } from "../lib/dom.js";
import { guardTyping } from "../lib/edits.js";
import { fieldFailure, onSubmit } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { personName } from "../lib/text.js";
import { t } from "../lib/wording.js";
import { isOut, numberIn } from "./fields.js";

const FEW = 10;

export class Compose {
  #desk;
  #workspace;
  #people;
  #form = byId("compose");

  constructor(desk, onSent) {
    this.#desk = desk;
    this.#form.addEventListener("change", () => this.#draw());
    guardTyping(() => byId("line").value && !this.#form.hidden);
    onSubmit("compose", async () => {
      if (!this.#kind) throw fieldFailure("kind-suitable", t("message.choose_kind"));
      const [kind, people] = [this.#kind, this.#people.filter((person) => !this.#obstacle(person))];
      const count = people.length;
      if (count === 0) throw fieldFailure("recipients", t("message.nobody"));
      const asked = { count, kind: t(`message.${kind}`), name: personName(people[0]) };
      const question = `${t("message.confirm", asked)} ${byId("caution").textContent}`;
      if (!(await confirmed(question))) return;
      const names = Object.fromEntries(
        people.filter(({ name }) => name).map(({ id, name }) => [id, name]),
      );
      const candidates = people.map(({ id }) => id);
      const message = { kind, candidates, names, line: byId("line").value };
      const { held, warnings } = await post(`${desk.base}/messages`, message);
      this.#form.reset();
      const sent = count > held.length ? [t("message.sent", { count: count - held.length })] : [];
      await onSent([...sent, ...warnings.map((warning) => warning.message)].join(" "));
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
    show("option-reserved", settings.choice === "2019" && !inRound);
    this.#draw();
    showStep("compose", { focus: true });
  }

  /** Why this person cannot get the chosen message, if there is a reason. */
  #obstacle({ id, told, submittedRank }) {
    const rank = this.#workspace.value(id, "rank");
    const isRanked = submittedRank !== undefined || rank !== null;
    if (told === this.#kind) return "had_it";
    if (this.#workspace.contents.held_back[this.#kind]?.includes(id))
      return this.#kind === "suitable" ? "has_promise" : "has_seat";
    if (this.#kind !== "declined" && isOut(this.#workspace, id)) return "is_out";
    if (this.#kind === "reserved" && submittedRank !== 0)
      return numberIn(rank) === 0 ? "submit_first" : "not_rank_zero";
    return this.#kind === "declined" && isRanked ? "is_ranked" : null;
  }

  #draw() {
    const [kind, program] = [this.#kind, programName(this.#desk.program.id)];
    setText("words", kind && t(`message.${kind}_text`, { program }));
    show("words", kind);
    const obstacleOf = (person) => kind && this.#obstacle(person);
    const sentTo = this.#people.filter((person) => !obstacleOf(person));
    const leftOut = this.#people
      .filter(obstacleOf)
      .map((person) => t(`message.${obstacleOf(person)}`, { name: personName(person) }));
    fillFolded("sent-to", "message.sent_to", sentTo.map(personName));
    fillFolded("not-sent-to", "message.not_sent_to", leftOut);
    byId("not-sent-to").open = leftOut.length <= FEW || sentTo.length === 0;
    const caution = this.#caution(sentTo);
    setText("caution", caution);
    show("caution", caution);
  }

  /** What the sender may have overlooked about those who would get the message. */
  #caution(people) {
    const unranked = people.filter(({ submittedRank }) => submittedRank === undefined);
    if (this.#kind === "suitable" && unranked.length)
      return t("message.unranked", { count: unranked.length });
    const suitable = people.filter(({ id }) => this.#workspace.value(id, "status") === "suitable");
    if (this.#kind !== "declined" || suitable.length === 0) return "";
    return t("message.marked_suitable", { count: suitable.length, name: personName(suitable[0]) });
  }
}
