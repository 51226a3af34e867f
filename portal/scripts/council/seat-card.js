// One candidate's seat: its history, and all that the council can record about it.

import { Failure, get, post } from "../lib/api.js";
import { fromClock, toClock } from "../lib/clock.js";
import { byId, confirmed, fillFolded, fillSentences, setText, show } from "../lib/dom.js";
import { attempt, fieldFailure, onClick, onSubmit } from "../lib/problems.js";
import { formatDay, programName, timeZone } from "../lib/season.js";
import { eventLine, showStatus } from "../lib/seats.js";
import { personName } from "../lib/text.js";
import { inSentence, t } from "../lib/wording.js";
import { dropDrafts, keepDraft } from "./drafts.js";
import { placeName } from "./people.js";

// The refusals that the council may overrule, each with the word that does so.
const OVERRULED_BY = {
  placement_breaks_quota: "beyond_quota",
  placement_passes_over: "passing_over",
};

export class SeatCard {
  #base;
  #settings;
  #onChange;
  #card;
  #run;

  constructor(base, onChange) {
    this.#base = base;
    this.#onChange = onChange;
    byId("card-why").addEventListener("toggle", ({ target }) => {
      if (target.open) attempt(target, () => this.#explain());
    });
    const answer = (waits) => this.#act("/answer", { seat: this.#card.seat, waits });
    onClick("record-accept", () => answer(null));
    onClick("record-wait", () => answer(!this.#card.waits));
    onClick("record-leave", async () => {
      await this.#place(null);
      // Whoever has no seat waits unless they say otherwise, and may have meant to leave for good.
      const programs = this.#card.waits_for.map(programName);
      if (this.#card.seat || programs.length === 0) return;
      if (await confirmed(t("card.confirm_stop_waiting", { programs }))) await answer(false);
    });
    onSubmit("place", () => {
      if (!byId("place-at").value) throw fieldFailure("place-at", t("council.needs_program"));
      return this.#place(byId("place-at").value);
    });
    onSubmit("extend", () => {
      const until = fromClock(byId("extend-until").value, timeZone());
      if (!until) throw fieldFailure("extend-until", t("council.needs_date"));
      const { seat, confirm_by } = this.#card;
      return this.#act("/extension", { seat, until, seen: { confirm_by } }, "extend");
    });
  }

  get #path() {
    return `${this.#base}/candidates/${this.#card.handle}/seat`;
  }

  open(card, { season: { settings, programs }, run, id_in_run: id }) {
    this.#settings = settings;
    this.#run = { run, id };
    const options = programs.map(({ id }) => new Option(programName(id), id));
    byId("place-at").replaceChildren(new Option(t("council.choose_program"), ""), ...options);
    byId("card-why").open = false;
    this.#draw(card);
  }

  async #explain() {
    const [list, { handle }, { run, id }] = [
      byId("card-why").lastElementChild,
      this.#card,
      this.#run,
    ];
    fillSentences(list, [t("site.loading")]);
    const { sentences } = await post(`${this.#base}/runs/${run}/why`, {
      candidate: id,
      with_present: false,
    });
    if (handle === this.#card.handle) fillSentences(list, sentences);
  }

  #draw(card) {
    this.#card = card;
    const { seat, status, waits, above, confirmed_at: at, confirmed_by: by } = card;
    const hasLists = this.#settings.waiting_lists;
    setText("card-seat", placeName(seat));
    setText("card-official", placeName(card.official));
    showStatus(byId("card"), card);
    setText("card-confirmed", at ? t(`council.confirmed_by_${by}`, { time: formatDay(at) }) : "");
    show("card-waiting", hasLists);
    setText(
      "card-waits",
      inSentence(card.waits_for.map(programName)) || t("council.waits_for_none"),
    );
    fillFolded("card-history", "council.seat_history", card.history.map(eventLine));
    fillFolded("card-reasons", "council.seat_reasons", card.reasons);
    show("record-accept", status && status !== "confirmed");
    show("record-wait", hasLists && !card.withdrawn && (waits || above.length > 0));
    const toWait = status === "confirmed" || !seat ? "council.record_wait" : "council.record_both";
    setText("record-wait", t(waits ? "council.record_no_wait" : toWait));
    show("record-leave", seat);
    show("extend", card.confirm_by);
    byId("extend-until").value = toClock(card.confirm_by, timeZone());
    show("place", !card.withdrawn);
    show("card", true);
    for (const form of ["extend", "place"]) keepDraft(byId(form), `${this.#path}/${form}`);
  }

  async #place(program) {
    const { seat } = this.#card;
    const words = {
      name: personName(this.#card),
      before: placeName(seat),
      after: placeName(program),
    };
    let question = t(program ? "council.confirm_place" : "council.confirm_free_seat", words);
    const asked = { program, instead_of: seat };
    while (await confirmed(question)) {
      try {
        return await this.#act("", asked, program && "place");
      } catch (failure) {
        if (!(failure instanceof Failure && failure.code in OVERRULED_BY)) throw failure;
        asked[OVERRULED_BY[failure.code]] = true;
        question = `${failure.message} ${t("council.place_anyway")}`;
      }
    }
  }

  /** `form` is the one whose typing this saves, if any. */
  async #act(action, asked, form) {
    try {
      const card = await post(`${this.#path}${action}`, asked);
      if (form) dropDrafts(byId(form));
      this.#draw(card);
    } catch (failure) {
      if (failure.status === 409 && !(failure.code in OVERRULED_BY))
        this.#draw(await get(this.#path));
      throw failure;
    }
    byId("card-heading").focus();
    await this.#onChange();
  }
}
