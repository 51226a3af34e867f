// The list being edited: add, remove, and reorder by drag, by buttons and by keyboard.

import { actionOf, announce, byId, copy, setText, show, slotOf } from "../lib/dom.js";
import { listPrograms } from "../lib/program-list.js";
import { programName } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { enableDrag } from "./drag.js";

const KEY_STEPS = { ArrowUp: -1, ArrowDown: 1, Home: -Infinity, End: Infinity };

export class Editor {
  #ranking = [];
  #list = byId("ranking");
  #cards;
  #onChange;
  #remarkOn;
  #seat;
  // The lists before each change since the page was opened, the latest last.
  #earlier = [];

  /**
   * `met` are the programs that the candidate is in touch with. In a later round, `standing` says
   * where they sit and which programs have room.
   */
  constructor(programs, { met, standing, remarkOn, onChange }) {
    this.#onChange = onChange;
    this.#remarkOn = remarkOn;
    this.#seat = standing?.seat;
    const hasRoom = (id) => standing?.with_seats.includes(id) && !standing.left.includes(id);
    const isWanted = (id) => !byId("only-free").checked || hasRoom(id);
    this.#cards = listPrograms(programs, { isWanted, first: met });
    show("free-field", standing);
    byId("only-free").onchange = () => byId("search").oninput();
    for (const [id, card] of this.#cards) {
      Object.assign(slotOf(card, "met"), { textContent: t("rank.met"), hidden: !met.has(id) });
      slotOf(card, "free").textContent = t("rank.has_room");
      slotOf(card, "free").hidden = !hasRoom(id);
      const button = actionOf(card, "add");
      button.setAttribute("aria-label", t("rank.add", { name: programName(id) }));
      button.addEventListener("click", () => this.#add(id));
      slotOf(card, "listed").tabIndex = -1;
    }
    enableDrag(this.#list, (from, to) => this.#move(from, to, "grip"));
    byId("undo").addEventListener("click", () => this.#undo());
  }

  get ranking() {
    return [...this.#ranking];
  }

  set ranking(ranking) {
    this.#earlier = [];
    this.#show(ranking, "");
  }

  /** Say what has `happened`, and offer to undo it. */
  change(ranking, happened) {
    this.#earlier.push(this.#ranking);
    this.#show(ranking, happened);
    this.#onChange();
  }

  #undo() {
    this.#show(this.#earlier.pop(), t("rank.undone"));
    this.#onChange();
    if (this.#earlier.length === 0) byId("last-change").focus();
  }

  #show(ranking, happened) {
    this.#ranking = [...ranking];
    setText("last-change", happened);
    announce(happened);
    show("undo", this.#earlier.length > 0);
    this.draw();
  }

  /** Only a program above the seat that they hold can count. */
  #add(id) {
    const ranking = this.ranking;
    const at = ranking.includes(this.#seat) ? ranking.indexOf(this.#seat) : ranking.length;
    ranking.splice(at, 0, id);
    this.change(ranking, t("rank.added", { name: programName(id), place: at + 1 }));
    slotOf(this.#cards.get(id), "listed").focus({ preventScroll: true });
  }

  #remove(at) {
    const name = programName(this.#ranking[at]);
    const rest = this.#ranking.filter((_, other) => other !== at);
    this.change(rest, t("rank.removed", { name }));
    const next = this.#list.children[Math.min(at, rest.length - 1)];
    (next ? actionOf(next, "remove") : byId("list-heading")).focus();
  }

  #move(from, wanted, action) {
    const ranking = this.ranking;
    const to = Math.max(0, Math.min(wanted, ranking.length - 1));
    if (to === from) return;
    ranking.splice(to, 0, ...ranking.splice(from, 1));
    const moved = { name: programName(ranking[to]), place: to + 1, count: ranking.length };
    this.change(ranking, t("rank.moved", moved));
    actionOf(this.#list.children[to], action).focus();
  }

  draw() {
    const count = this.#ranking.length;
    this.#list.replaceChildren(...this.#ranking.map((id, at) => this.#item(id, at)));
    show("ranking", count > 0);
    show("empty-list", count === 0);
    show("only-one", count === 1);
    show("to-list", count > 0);
    setText("to-list", t("rank.to_list", { count }));
    for (const [id, card] of this.#cards) {
      const place = this.#ranking.indexOf(id) + 1;
      actionOf(card, "add").hidden = place > 0;
      slotOf(card, "listed").hidden = place === 0;
      slotOf(card, "listed").textContent = place ? t("rank.listed", { place }) : "";
    }
  }

  #item(id, at) {
    const name = programName(id);
    const item = copy("ranked", { name, place: at + 1, ...this.#remarkOn(id, this.#ranking) });
    for (const action of ["grip", "up", "down", "remove"]) {
      const label = t(`rank.${action}`, { name, place: at + 1 });
      actionOf(item, action).setAttribute("aria-label", label);
    }
    // Not `disabled`, which would drop the focus when an item reaches an end.
    actionOf(item, "up").setAttribute("aria-disabled", at === 0);
    actionOf(item, "down").setAttribute("aria-disabled", at === this.#ranking.length - 1);
    actionOf(item, "up").addEventListener("click", () => this.#move(at, at - 1, "up"));
    actionOf(item, "down").addEventListener("click", () => this.#move(at, at + 1, "down"));
    actionOf(item, "remove").addEventListener("click", () => this.#remove(at));
    actionOf(item, "grip").addEventListener("keydown", (event) => {
      if (event.key in KEY_STEPS) {
        event.preventDefault();
        this.#move(at, at + KEY_STEPS[event.key], "grip");
      }
    });
    return item;
  }
}
