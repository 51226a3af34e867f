// What the council must decide about people: disputes, doubted entries and likely duplicates.

import { get, post } from "../lib/api.js";
import { actionOf, byId, confirmed, copy, partOf, setText, show } from "../lib/dom.js";
import { attempt, onClick } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { personName } from "../lib/text.js";
import { t } from "../lib/wording.js";
import { disputeItem } from "./claims.js";
import { dropDrafts, keepDraft } from "./drafts.js";
import { erase } from "./erasing.js";
import { sayDone } from "./outcomes.js";
import { describe, peopleChanged } from "./people.js";
import { openCandidate } from "./shell.js";

const ERASED = "erased-";
const SETTLED_AT_ONCE = 20;
const MOST_DISPUTES_SHOWN = 100;

const whenPressed = (button, action) =>
  button.addEventListener("click", () => attempt(button, action));

export class Doubts {
  #base;
  #plain = [];

  constructor(base) {
    this.#base = base;
    onClick("settle-plain", () =>
      this.#decide(t("council.confirm_plain", { count: this.#plain.length }), async () => {
        for (let at = 0; at < this.#plain.length; at += SETTLED_AT_ONCE) {
          const claims = this.#plain.slice(at, at + SETTLED_AT_ONCE);
          await post(`${base}/disputes`, { claims, for_claimant: true });
        }
      }),
    );
  }

  async drawDisputes() {
    const { disputes, turned_away: losers } = await get(`${this.#base}/disputes`);
    this.#plain = disputes.filter((dispute) => dispute.is_plain).map((dispute) => dispute.claim);
    const shown = [...disputes]
      .sort((a, b) => a.is_plain - b.is_plain)
      .slice(0, MOST_DISPUTES_SHOWN);
    const item = (dispute) =>
      disputeItem(this.#base, dispute, (settling) => this.#follow(settling), openCandidate);
    byId("dispute-list").replaceChildren(...shown.map(item));
    setText("settle-plain", t("council.settle_plain", { count: this.#plain.length }));
    show("settle-plain", this.#plain.length > 0);
    show("disputes", disputes.length > 0);
    setText("turned-away-title", t("council.turned_away", { count: losers.length }));
    byId("turned-away").lastElementChild.replaceChildren(
      ...losers.map((loser) => this.#loser(loser)),
    );
    show("turned-away", losers.length > 0);
  }

  async drawDoubts() {
    const {
      entries,
      total,
      duplicates,
      total_duplicates: pairs,
    } = await get(`${this.#base}/doubts`);
    const items = entries.map((entry) => this.#entry(entry));
    byId("doubt-list").replaceChildren(...items);
    entries.forEach(({ program, registered }, at) => {
      keepDraft(
        items[at].querySelector("form"),
        `${this.#base}/doubts/${program}/${registered.id}`,
      );
    });
    setText("doubts-more", t("council.doubts_more", { shown: entries.length, total }));
    show("doubts-more", total > entries.length);
    show("doubts", total > 0);
    byId("duplicate-list").replaceChildren(...duplicates.map((pair) => this.#pair(pair)));
    show("duplicates", duplicates.length > 0);
    for (const [part, count] of Object.entries({ doubts: total, duplicates: pairs })) {
      setText(`to-${part}`, t(`card.to_${part}`, { count }));
      show(`to-${part}`, count > 0);
    }
  }

  async #decide(question, act) {
    if (await confirmed(question)) await this.#follow(act());
  }

  async #follow(settling) {
    await settling.finally(() => Promise.all([this.drawDisputes(), this.drawDoubts()]));
    sayDone(t("council.saved"));
    peopleChanged();
  }

  #loser(person) {
    const item = copy("loser", { who: describe(person) });
    whenPressed(item.querySelector("button"), () => erase(this.#base, person));
    return item;
  }

  #entry({
    program: id,
    written: name,
    rank,
    is_promised: isPromised,
    registered,
    likely,
    ...entry
  }) {
    const program = programName(id);
    const written = name === ERASED ? t("council.erased_name") : name;
    const text = registered.name
      ? t("council.doubt", { program, written, rank, registered: personName(registered) })
      : t(entry.is_left_behind ? "council.left_behind" : "council.stray", {
          program,
          written,
          rank,
          id: registered.id,
        });
    const item = copy("doubt", { text, promised: isPromised ? t("council.doubt_promised") : "" });
    const settle = (action, name, to = "") =>
      this.#decide(t(`council.confirm_${action}`, { name, program }), async () => {
        await post(`${this.#base}/doubts`, { program: id, id: registered.id, action, to });
        dropDrafts(item);
      });
    for (const person of [...likely].reverse()) {
      const button = copy("named-button", {
        name: t("council.meant", { name: personName(person) }),
      });
      whenPressed(button, () => settle("move", personName(person), person.id));
      partOf(item, "choices").prepend(button);
    }
    actionOf(item, "accept").hidden = !registered.name;
    whenPressed(actionOf(item, "accept"), () => settle("accept", personName(registered)));
    whenPressed(actionOf(item, "remove"), () => settle("remove", written));
    item.querySelector("form").addEventListener("submit", (event) => {
      event.preventDefault();
      attempt(event.submitter, async () => {
        const asked = { id: item.querySelector("input").value.trim() };
        const meant = await post(`${this.#base}/candidates/find`, asked);
        await settle("move", personName(meant), meant.id);
      });
    });
    return item;
  }

  #pair(pair) {
    const item = copy("pair");
    pair.forEach((person, at) => {
      const details = describe({ ...person, name: null, phones: [person.phone] });
      const double = copy("double", { name: personName(person), details });
      whenPressed(double.firstElementChild, () => openCandidate(person.handle, pair[1 - at].id));
      item.lastElementChild.before(double);
    });
    whenPressed(actionOf(item, "distinct"), async () => {
      await post(`${this.#base}/doubts/distinct`, { ids: pair.map(({ id }) => id) });
      const next = [...byId("duplicate-list").children].indexOf(item);
      await this.drawDoubts();
      const button = byId("duplicate-list").children[next]?.querySelector("button");
      if (button) button.focus();
      else sayDone(t("council.saved"));
    });
    return item;
  }
}
