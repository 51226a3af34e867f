// One candidate: their ranking, their details to correct, their link, and erasing them.

import { get, post } from "../lib/api.js";
import { byId, confirmed, copy, fillList, setText, show } from "../lib/dom.js";
import { onClick, onSubmit } from "../lib/problems.js";
import { attributeName, formatTime, programName } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { follow } from "./jobs.js";
import { partyTools } from "./party-tools.js";
import { personName, sayDone } from "./shell.js";

export class CandidateCard {
  #base;
  #attributes;
  #candidate;

  /** `onChange` is called when the summary of all candidates has become stale. */
  constructor(base, attributes, onChange) {
    this.#base = base;
    this.#attributes = attributes;
    onSubmit("correction", async () => {
      const inputs = [...document.querySelectorAll("[data-attribute] input")];
      const attributes = Object.fromEntries(inputs.map((input) => [input.name, input.value]));
      const details = { name: byId("name").value, email: byId("email").value, attributes };
      this.#draw(await post(this.#path, details));
      sayDone(t("council.saved"));
      onChange();
    });
    onClick("erase", async () => {
      const name = personName(this.#candidate);
      if (!(await confirmed(t("council.confirm_erase", { name })))) return;
      const job = await post(`${this.#path}/erase`);
      show("candidate", false);
      await follow(job, "readiness-job", () => {
        sayDone(t("council.done_forget"));
        onChange();
      });
    });
  }

  get #path() {
    return `${this.#base}/candidates/${this.#candidate.handle}`;
  }

  async open(handle) {
    this.#draw(await get(`${this.#base}/candidates/${handle}`));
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
    fillList(byId("candidate-list"), (submission?.ranking ?? []).map(programName));
    byId("name").value = candidate.name ?? "";
    byId("email").value = candidate.email ?? "";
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
