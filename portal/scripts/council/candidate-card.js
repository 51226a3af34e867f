// One candidate's card, which opens on any page: all that a call needs, and every repair.

import { get, post } from "../lib/api.js";
import { byId, confirmed, copy, linkTo, setText, show } from "../lib/dom.js";
import { postAsSeen } from "../lib/edits.js";
import { onClick, onSubmit } from "../lib/problems.js";
import { attributeName, formatDay, useSeason, valueName } from "../lib/season.js";
import { personName } from "../lib/text.js";
import { t } from "../lib/wording.js";
import { CallNotes } from "./calls.js";
import { drawHistory } from "./candidate-history.js";
import { disputeItem } from "./claims.js";
import { dropDrafts, keepDraft } from "./drafts.js";
import { openDrawer } from "./drawer.js";
import { erase } from "./erasing.js";
import { atFields } from "./fields.js";
import { follow } from "./jobs.js";
import { sayDone } from "./outcomes.js";
import { drawPartyTools } from "./party-tools.js";
import { peopleChanged, placeName } from "./people.js";
import { drawRiskOnCard } from "./risk.js";
import { SeatCard } from "./seat-card.js";
import { fillFacts, fillTags, standingTag } from "./tables.js";

const DETAILS = ["name", "email", "phone", "parent_email"];

/** A field that was not edited is not sent, since a colleague may have corrected it meanwhile. */
const editsIn = (inputs, key) =>
  Object.fromEntries(
    inputs.filter((own) => own.value !== own.defaultValue).map((own) => [own[key], own.value]),
  );
const fill = (input, value) => Object.assign(input, { defaultValue: value, value });

const seatInWords = ({ seat, seat_status: status }) =>
  [placeName(seat), status && t(`placements.${status}`)].filter(Boolean).join(" · ");

export class CandidateCard {
  #base;
  #calls;
  #candidate;
  #isFull;
  #seat;
  #seen;
  #turn;

  constructor({ base, isFull, member: { can_mail: canMail } }) {
    this.#base = base;
    this.#isFull = isFull;
    this.#calls = new CallNotes(base);
    this.#seat = new SeatCard(base, peopleChanged);
    onSubmit("correction", async () => {
      const inputs = [...document.querySelectorAll("[data-attribute] input")];
      const [details, attributes] = [editsIn(DETAILS.map(byId), "id"), editsIn(inputs, "name")];
      const before = this.#candidate.email ?? "";
      const { email } = await postAsSeen(this.#path, { ...details, attributes }, this.#seen);
      dropDrafts(byId("correction"));
      const isNew = details.email && email && email.toLowerCase() !== before.toLowerCase();
      await this.#changed(t(isNew && before ? "card.link_revoked" : "council.saved"));
      if (!(isNew && canMail && (await confirmed(t("card.confirm_new_link", { email }))))) return;
      await post(`${this.#path}/resend`);
      await this.#changed(t("council.resent", { name: email }));
    });
    onClick("erase", () => erase(base, this.#candidate));
    onClick("withdraw", async () => {
      const how = this.#candidate.withdrawn ? "reinstate" : "withdraw";
      if (!(await confirmed(t(`council.confirm_${how}`, { name: personName(this.#candidate) }))))
        return;
      await post(`${this.#path}/${how}`);
      await this.#changed(t("council.saved"));
    });
    onSubmit("change-id", () => {
      const asked = { id: byId("right-id").value.trim(), other_id: byId("right-id-other").checked };
      return this.#repair("id", asked, "change_id", { id: asked.id });
    });
    onSubmit("merge", async () => {
      const other = await post(`${base}/candidates/find`, {
        id: byId("other-record").value.trim(),
      });
      await this.#repair("merge", { id: other.id }, "merge", { other: personName(other) });
    });
  }

  async #repair(path, asked, question, values) {
    const name = personName(this.#candidate);
    if (!(await confirmed(t(`council.confirm_${question}`, { name, ...values })))) return;
    const job = await post(`${this.#path}/${path}`, asked).catch(atFields("right-"));
    dropDrafts(byId("repairs"));
    await follow(job, "repair-job", () => this.#changed(t("council.done_repair")));
  }

  #redraw() {
    peopleChanged();
    return this.#load(this.#candidate.handle);
  }

  async #changed(outcome) {
    await this.#redraw();
    sayDone(outcome);
  }

  get #path() {
    return `${this.#base}/candidates/${this.#candidate.handle}`;
  }

  async open(handle, otherId = "") {
    for (const fold of byId("candidate").querySelectorAll(".row")) fold.open = false;
    show("history", false);
    show("history-loading", true);
    await this.#load(handle, () => {
      byId("change-id").reset();
      byId("repair-job").replaceChildren();
      byId("other-record").value = otherId;
      byId("repairs").open = Boolean(otherId);
      for (const form of ["change-id", "merge"]) keepDraft(byId(form), `${this.#path}/${form}`);
      openDrawer(byId("candidate"));
      byId(otherId ? "other-record" : "candidate-heading").focus();
    });
  }

  /** The details show first, since the history reads something of every program. */
  async #load(handle, onDetails = () => {}) {
    const [path, turn] = [`${this.#base}/candidates/${handle}`, {}];
    this.#turn = turn;
    const candidate = await get(path);
    if (turn !== this.#turn) return;
    this.#candidate = candidate;
    this.#drawDetails(candidate);
    this.#drawForm(candidate);
    this.#drawClaims(candidate);
    onDetails();
    const history = await get(`${path}/history`);
    const seat = this.#isFull && history.run && (await get(`${path}/seat`));
    if (turn !== this.#turn) return;
    useSeason(history.season);
    show("right-id-other-field", history.season.settings.israeli_ids);
    this.#drawDetails(candidate, history);
    this.#addAttributes(history.attributes, candidate.attributes);
    keepDraft(byId("correction"), path);
    drawHistory(candidate, history);
    drawRiskOnCard(history.risk);
    this.#calls.open(candidate);
    if (seat) this.#seat.open(seat, history);
    show("card", seat);
    show("history", true);
    show("history-loading", false);
  }

  #drawDetails(candidate, { registered_at: at, earlier = [], run } = {}) {
    const { id, name, email, contacts, attributes, standing, extension, waiting } = candidate;
    setText("candidate-name", name ?? id);
    linkTo(byId("candidate-whatsapp"), candidate.whatsapp);
    fillTags(byId("candidate-tags"), [
      standingTag(standing),
      candidate.mail_failure && [t("council.group_unreached"), "late"],
      candidate.disputes.length > 0 && [t("card.disputed"), "late"],
      waiting > 0 && [t("card.waiting", { count: waiting }), "warning"],
    ]);
    const said = (value) => (value === true ? t("card.yes") : valueName(value));
    const facts = [
      [t("table.id"), id],
      [t("table.email"), email],
      [t("table.phone"), contacts.phone],
      [t("table.parent"), contacts.parent_email],
      ...Object.entries(contacts.other),
      ...Object.entries(candidate.private),
      ...Object.entries(attributes).map(([own, value]) => [attributeName(own), said(value)]),
      [t("council.seat_held"), !this.#isFull && run && seatInWords(candidate)],
      [t("table.registered"), at && formatDay(at)],
      [t("council.extend_until"), extension && formatDay(extension)],
      [t("card.known_before"), earlier.map(personName).join(", ")],
    ];
    fillFacts(byId("candidate-facts"), facts);
  }

  #drawForm(candidate) {
    show("parent-consents", candidate.contacts.parent_consents);
    setText("withdraw", t(candidate.withdrawn ? "council.reinstate" : "council.withdraw"));
    const details = { ...candidate, ...candidate.contacts };
    this.#seen = { attributes: {} };
    for (const detail of DETAILS)
      this.#seen[detail] = fill(byId(detail), details[detail] ?? "").value;
    for (const field of document.querySelectorAll("[data-attribute]")) field.remove();
    this.#addAttributes(Object.keys(candidate.attributes), candidate.attributes);
    keepDraft(byId("correction"), this.#path);
    const again = () => this.#redraw();
    drawPartyTools("candidate-tools", this.#path, personName(candidate), candidate, again);
  }

  #drawClaims({ disputes }) {
    const settled = async (settling, isClaimant) => {
      // What was typed about the holder must not turn up on the card of whoever replaces them.
      await settling
        .then(() => isClaimant && dropDrafts(byId("candidate")))
        .finally(() => this.#redraw());
      sayDone(t("council.saved"));
    };
    const items = disputes.map((dispute) => disputeItem(this.#base, dispute, settled));
    byId("claim-list").replaceChildren(...items);
    show("claims", items.length > 0);
  }

  #addAttributes(names, attributes) {
    const present = [...document.querySelectorAll("[data-attribute] input")].map(
      ({ name }) => name,
    );
    for (const name of names.filter((own) => !present.includes(own))) {
      const [field, value] = [
        copy("attribute", { name: attributeName(name) }),
        attributes[name] ?? "",
      ];
      if (typeof value !== "string") continue;
      fill(field.querySelector("input"), valueName(value)).name = name;
      this.#seen.attributes[name] = value;
      byId("candidate-fields").append(field);
    }
  }
}
