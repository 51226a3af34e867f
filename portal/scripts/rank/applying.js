// Applying to a program, with or without a visit day, and changing or cancelling that.

import { Failure, get, post } from "../lib/api.js";
import { byId, confirmed, copy, setText, show } from "../lib/dom.js";
import { onClick, onSubmit } from "../lib/problems.js";
import { formatVisit, programName } from "../lib/season.js";
import { t } from "../lib/wording.js";

const BASE = "candidate/applications";

export const fetchApplications = () => get(BASE);

export function visitLine({ day, unanswered }) {
  if (unanswered) return `${visitLine({ day })}. ${t("applying.unanswered")}`;
  if (!day) return t("applying.no_visit");
  if (day.is_cancelled) return t("applying.called_off");
  return t("applying.visit", { time: formatVisit(day), place: day.place });
}

function clashOf(day, others) {
  const isBefore = (one, other) => Date.parse(one.starts_at) < Date.parse(other.ends_at);
  const clash = others.find(
    (own) => own.day && !own.day.is_cancelled && isBefore(own.day, day) && isBefore(day, own.day),
  );
  return clash && t("applying.clash", { name: programName(clash.program) });
}

/** `others` are the candidate's applications to other programs. */
function dayOption(day, chosen, others) {
  const isOwn = (day?.id ?? "") === chosen;
  const count = day?.places_left ?? null;
  const left =
    count === null || isOwn ? "" : t(count ? "applying.places" : "applying.full", { count });
  const slots = day
    ? { time: formatVisit(day), place: day.place, left, clash: clashOf(day, others) }
    : { time: t("applying.later") };
  const option = copy("day-option", slots);
  Object.assign(option.querySelector("input"), {
    value: day?.id ?? "",
    checked: isOwn,
    disabled: count === 0 && !isOwn,
  });
  return option;
}

export class Applying {
  #onChange;
  #program;
  #own;
  #answering;

  /** `onChange(state, program)` gets the applications as they are afterwards. */
  constructor(onChange) {
    this.#onChange = onChange;
    byId("applying-close").addEventListener("click", () => byId("applying").close());
    onSubmit("applying-form", () => {
      const day = new FormData(byId("applying-form")).get("day") || null;
      return this.#send((path, asked) => (this.#answering?.send ?? post)(path, { ...asked, day }));
    });
    onClick("applying-cancel", async () => {
      const key = this.#own.day?.is_past === false ? "confirm_cancel_visit" : "confirm_cancel";
      const question = t(`applying.${key}`, { name: programName(this.#program) });
      if (await confirmed(question))
        await this.#send((path, asked) => post(`${path}/cancel`, asked));
    });
  }

  /** `own` is the candidate's application to this program, if they have one. */
  async open(program, own) {
    this.#program = program;
    this.#own = own;
    const name = programName(program);
    setText("applying-title", t(own ? "applying.your_application" : "applying.apply_to", { name }));
    setText("applying-consent", t("applying.consent", { name }));
    setText("applying-send", t(own ? "applying.save" : "applying.send"));
    show("applying-cancel", own);
    show("applying-problem", false);
    await this.#drawDays();
    byId("applying").showModal();
  }

  async #drawDays(keepsChoice = false) {
    const [asking, { applications, can_apply: isOpen }] = await Promise.all([
      post(`${BASE}/days`, { program: this.#program }),
      fetchApplications(),
    ]);
    const others = applications.filter(({ program }) => program !== this.#program);
    const booked = this.#own?.day?.is_cancelled ? null : this.#own?.day;
    // A visit that has taken place stays chosen, and there is no undoing it.
    const options = booked?.is_past ? [booked, ...asking.days] : [...asking.days, null];
    const picked = keepsChoice && new FormData(byId("applying-form")).get("day");
    const chosen = options.find((day) => day?.id === picked && day.places_left !== 0) ?? booked;
    byId("day-options").replaceChildren(
      ...options.map((day) => dayOption(day, chosen?.id ?? "", others)),
    );
    show("applying-days", options.length > 1);
    show("applying-questions", asking.questions.length);
    // Most programs ask nothing, and their applicants need not load this.
    this.#answering = asking.questions.length
      ? (await import("./answering.js")).answering(asking, isOpen)
      : null;
  }

  async #send(call) {
    let state;
    try {
      state = await call(BASE, { program: this.#program });
    } catch (failure) {
      if (!(failure instanceof Failure)) throw failure;
      // The page's own summary of errors is behind the dialog.
      if (this.#answering?.pointAt(failure)) return show("applying-problem", false);
      if (failure.status === 409 || failure.status === 422)
        await this.#drawDays(true).catch(() => {});
      setText("applying-problem", failure.message);
      show("applying-problem", true);
      byId("applying-problem").focus();
      return;
    }
    byId("applying").close();
    this.#onChange(state, this.#program);
  }
}
