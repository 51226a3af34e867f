// From the workspace to a submitted report: what differs, the advice beside the table, and review.

import { Failure, get, pause, post } from "../lib/api.js";
import { byId, fillProblems, setText, show, showStep } from "../lib/dom.js";
import { onClick } from "../lib/problems.js";
import { receiptOf } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { drawFindings, Review } from "../program/review.js";
import { allChanges } from "./changes.js";
import { rankFieldOf } from "./columns.js";
import { idKey } from "./fields.js";

const AFTER_DRAWING = 400;
const WHEN_CLOSED = { never: "closed_never", changed: "closed_differs", differs: "closed_differs" };

export class Reporting {
  #desk;
  #session;
  #table;
  #review;
  #compared;
  #advised = null;

  constructor(desk, session, table) {
    this.#desk = desk;
    this.#session = session;
    this.#table = table;
    this.#review = new Review(desk, () => this.#submitted());
    onClick("check", () => this.#check());
    onClick("check-changes", () => {
      showStep("start");
      return this.#check();
    });
    onClick("edit-again", () => showStep("start", { focus: true }));
    byId("back").addEventListener("click", () => this.draw());
    byId("advise").addEventListener("click", () => this.#showAdvice(byId("live").hidden));
    byId("close-advice").addEventListener("click", () => this.#showAdvice(false));
  }

  #showAdvice(isShown) {
    show("live", isShown);
    byId("advise").ariaExpanded = isShown;
    this.#advised = null;
    this.draw();
    // On a narrow screen it opens above the table, away from its button.
    byId(isShown ? "close-advice" : "advise").focus();
  }

  draw() {
    const { contents, hasNewEdits } = this.#session.workspace;
    // The server is asked again only when a cell of the report has changed.
    const state = `${this.#desk.base} ${contents.report_edition}`;
    if (contents.submission && !hasNewEdits && this.#compared?.state !== state)
      this.#compare(state);
    const count = this.#compared?.count;
    const known = count === undefined ? "comparing" : count ? "differs" : "same";
    const said = !contents.submission ? "never" : hasNewEdits ? "changed" : known;
    const closed = !this.#desk.isOpen && WHEN_CLOSED[said];
    const text = t(`editor.state_${closed || said}`, { count });
    if (byId("draft-text").textContent !== text) setText("draft-text", text);
    if (said !== "comparing") byId("draft-status").classList.toggle("warning", said !== "same");
    show("see-differences", said === "changed" || said === "differs");
    show("check", this.#desk.isOpen);
    if (!byId("live").hidden && byId("review").hidden && !hasNewEdits) this.#advise(state);
  }

  async #compare(state) {
    const [compared, { base }] = [{ state }, this.#desk];
    this.#compared = compared;
    await pause(AFTER_DRAWING);
    if (this.#compared !== compared) return;
    try {
      const { changes } = await allChanges((skip) =>
        get(`${base}/workspace/unsubmitted?skip=${skip}`),
      );
      compared.count = new Set(changes.map(({ row }) => row)).size;
      this.draw();
    } catch (failure) {
      if (!(failure instanceof Failure)) throw failure;
      compared.state = null; // the workspace's next change asks again
    }
  }

  async #advise(state) {
    if (state === this.#advised) return;
    this.#advised = state;
    show("live-busy", true);
    const answer = await post(`${this.#desk.base}/workspace/checks`).catch((failure) => failure);
    if (state !== this.#advised) return;
    const isRefused = answer instanceof Error;
    if (isRefused && !(answer instanceof Failure)) throw answer;
    if (answer.isUncertain) this.#advised = null;
    show("live-busy", false);
    fillProblems(byId("live-problems"), isRefused ? answer.problems : []);
    byId("live-findings").replaceChildren(byId("findings"));
    show("live-findings", !isRefused);
    if (!isRefused) drawFindings(answer);
  }

  async #check() {
    const desk = this.#desk;
    await this.#session.workspace.requireSaved();
    const { code, base } = desk;
    const checked = await post(`${base}/workspace/checks`).catch((failure) =>
      this.#pointAt(failure),
    );
    if (base !== desk.base) return;
    this.#advised = null;
    const { workspace } = this.#session;
    const count = workspace.people.filter(
      ({ id, isRemoved }) => !isRemoved && workspace.value(id, "rank") === null,
    ).length;
    setText("unranked", t("editor.unranked", { count }));
    show("unranked", count > 0);
    byId("review-findings").replaceChildren(byId("findings"));
    this.#review.openChecked(new File([JSON.stringify(checked.report)], ""), checked, code);
  }

  /** Bring the faulty cells into view, so that the summary can link to them. */
  #pointAt(failure) {
    const faults = (failure.problems ?? []).filter(({ place }) => place?.field);
    const keyOf = ({ place }) => idKey(place.field.slice("rank-".length));
    const ofRows = faults.filter(({ place }) => place.field.startsWith("rank-"));
    if (ofRows.length) this.#table.reveal(keyOf(ofRows[0]));
    for (const fault of ofRows) fault.field = rankFieldOf({ key: keyOf(fault) });
    if (ofRows.length < faults.length) byId("plan").open = true;
    throw failure;
  }

  async #submitted() {
    byId("own-receipt").replaceChildren(receiptOf(this.#desk.program.submission.receipt));
    showStep("receipt", { focus: true });
    // The receipt stands, whether or not the workspace can be fetched just now.
    await this.#session.workspace.sync().catch(() => {});
  }
}
