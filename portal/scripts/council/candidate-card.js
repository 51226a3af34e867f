// One candidate: their ranking, their details to correct, their link, and every repair.

import { get, post } from "../lib/api.js";
import { byId, confirmed, copy, fillFolded, fillList, setText, show } from "../lib/dom.js";
import { onClick, onSubmit } from "../lib/problems.js";
import { attributeName, formatTime, programName } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { erase } from "./erasing.js";
import { follow } from "./jobs.js";
import { partyTools } from "./party-tools.js";
import { personName, sayDone } from "./shell.js";

const DETAILS = ["name", "email", "phone", "parent_email"];

function mailLine({ at, kind, outcome }) {
  const words = { kind: t(`council.mailed_${kind}`), outcome: t(`council.mail_${outcome}`) };
  return t("council.mail_line", { time: formatTime(at), ...words });
}

/** Point a refusal's problems at this form's own fields. */
const atFields = (prefix) => (failure) => {
  for (const problem of failure.problems ?? []) problem.field = `${prefix}${problem.place?.field}`;
  throw failure;
};

export class CandidateCard {
  #base;
  #attributes;
  #candidate;
  #onChange;

  /** `onChange` is called when the summary of all candidates has become stale. */
  constructor(base, attributes, onChange) {
    this.#base = base;
    this.#attributes = attributes;
    this.#onChange = onChange;
    onSubmit("correction", async () => {
      const inputs = [...document.querySelectorAll("[data-attribute] input")];
      const attributes = Object.fromEntries(inputs.map((input) => [input.name, input.value]));
      const details = Object.fromEntries(DETAILS.map((name) => [name, byId(name).value]));
      this.#draw(await post(this.#path, { ...details, attributes }));
      sayDone(t("council.saved"));
      onChange();
    });
    onClick("erase", () => erase(base, this.#candidate, onChange));
    onClick("withdraw", async () => {
      const how = this.#candidate.withdrawn ? "reinstate" : "withdraw";
      if (!(await confirmed(t(`council.confirm_${how}`, { name: personName(this.#candidate) }))))
        return;
      this.#draw(await post(`${this.#path}/${how}`));
      sayDone(t("council.saved"));
      onChange();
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
    onSubmit("add", async () => {
      const [id, name, email] = ["id", "name", "email"].map((field) => byId(`new-${field}`).value);
      const asked = { id, name, email, other_id: byId("new-id-other").checked };
      const added = await post(`${base}/candidates`, asked).catch(atFields("new-"));
      byId("add").reset();
      await this.open(added.handle);
      onChange();
    });
  }

  async #repair(path, asked, question, values) {
    const name = personName(this.#candidate);
    if (!(await confirmed(t(`council.confirm_${question}`, { name, ...values })))) return;
    const job = await post(`${this.#path}/${path}`, asked).catch(atFields("right-"));
    await follow(job, "repair-job", async () => {
      await this.open(this.#candidate.handle);
      sayDone(t("council.done_repair"));
      this.#onChange();
    });
  }

  get #path() {
    return `${this.#base}/candidates/${this.#candidate.handle}`;
  }

  /** `otherId` is of a record that may be the same person's. */
  async open(handle, otherId = "") {
    this.#draw(await get(`${this.#base}/candidates/${handle}`));
    byId("change-id").reset();
    byId("repair-job").replaceChildren();
    byId("other-record").value = otherId;
    byId("repairs").open = Boolean(otherId);
    byId("candidate-heading").focus();
  }

  #draw(candidate) {
    const { submission, attributes } = candidate;
    const name = personName(candidate);
    this.#candidate = candidate;
    setText("candidate-name", name);
    const receipt = submission && {
      ...submission.receipt,
      time: formatTime(submission.receipt.at),
    };
    setText(
      "candidate-status",
      receipt ? t("council.their_receipt", receipt) : t("council.group_missing"),
    );
    if (candidate.withdrawn) setText("candidate-status", t("council.has_withdrawn"));
    show("parent-consents", candidate.contacts.parent_consents);
    setText("withdraw", t(candidate.withdrawn ? "council.reinstate" : "council.withdraw"));
    fillFolded("mail-history", "council.mail_history", candidate.mail.map(mailLine).reverse());
    fillList(byId("candidate-list"), (submission?.ranking ?? []).map(programName));
    const details = { ...candidate, ...candidate.contacts };
    for (const detail of DETAILS) byId(detail).value = details[detail] ?? "";
    for (const field of document.querySelectorAll("[data-attribute]")) field.remove();
    for (const attribute of new Set([...this.#attributes, ...Object.keys(attributes)])) {
      const field = copy("attribute", { name: attributeName(attribute) });
      const value = attributes[attribute] ?? "";
      Object.assign(field.querySelector("input"), { name: attribute, value });
      if (typeof value === "string") byId("candidate-fields").append(field);
    }
    const tools = partyTools(this.#path, name, candidate, () => this.open(candidate.handle));
    byId("candidate-tools").replaceChildren(tools);
    show("candidate", true);
  }
}
