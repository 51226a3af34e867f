// After the release: who has joined or left, and offers to those still looking.

import { post } from "../lib/api.js";
import { populationLabel } from "../lib/balance.js";
import { actionOf, byId, confirmed, copy, setText, show } from "../lib/dom.js";
import { attempt, fieldFailure, inBackground, onClick, onSubmit } from "../lib/problems.js";
import { t } from "../lib/wording.js";
import { detailsOf } from "./details.js";

const PAGE = 50;

function question(name, { broken, unknown }) {
  const over = broken.map(({ population, value, members, maximum_quota: quota }) =>
    t("result.over_quota", { label: populationLabel(population, value), members, quota }),
  );
  const unseen = unknown.length ? [t("result.quota_unknown", { names: unknown })] : [];
  const verdict = over.length ? over : [t("result.within_quotas")];
  return [...verdict, ...unseen, t("result.confirm_offer", { name })].join(" ");
}

export class Aftermarket {
  #base;
  #count;
  #asked = 0;

  constructor() {
    byId("seeker-filter").addEventListener("input", () => inBackground(() => this.#find()));
    onClick("more-seekers", () => this.#find(this.#count + PAGE));
    onSubmit("assigned", async () => {
      const id = byId("assigned-id").value.trim();
      if (!id) throw fieldFailure("assigned-id", t("result.needs_id"));
      const { assigned } = await post(`${this.#base}/assigned`, { id });
      setText(
        "assigned-answer",
        t(assigned ? "result.is_assigned" : "result.not_assigned", { id }),
      );
    });
  }

  async open(base) {
    this.#base = base;
    setText("assigned-answer", "");
    await this.#find();
  }

  /** Show so many of those who fit, unless a later search has begun. */
  async #find(count = PAGE) {
    const [turn, text, seekers] = [++this.#asked, byId("seeker-filter").value.trim(), []];
    let state;
    do {
      state = await post(`${this.#base}/search`, { text, skip: seekers.length, page_size: PAGE });
      seekers.push(...state.seekers);
    } while (state.seekers.length && seekers.length < Math.min(count, state.total));
    if (turn !== this.#asked) return;
    this.#count = count;
    this.#draw({ ...state, seekers }, text);
  }

  #draw(state, text) {
    const moved = (person) =>
      copy("member", { ...person, change: t(person.joined ? "result.came" : "result.left") });
    setText("free", state.free ? t("result.free", { count: state.free }) : t("result.full"));
    byId("movements").replaceChildren(...state.movements.map(moved));
    show("seeking", state.free > 0);
    show("no-seekers", !state.total && !text);
    show("seeker-filter-field", state.total || text);
    const counts = { shown: state.seekers.length, total: state.total };
    setText("seekers-found", state.total || text ? t("result.seekers_shown", counts) : "");
    show("more-seekers", counts.shown < counts.total);
    byId("seekers").replaceChildren(...state.seekers.map((seeker) => this.#item(seeker)));
  }

  #item(seeker) {
    const name = seeker.name ?? seeker.id;
    const isOpen = seeker.offer === "open";
    const state = seeker.passes_quota ? "passes_quota" : `is_${seeker.offer}`;
    const offer = ["open", "declined"].includes(seeker.offer) ? t(`result.offer_${state}`) : "";
    const item = copy("seeker", { ...seeker, offer, details: detailsOf(seeker) });
    const button = actionOf(item, "offer");
    button.textContent = t(isOpen ? "result.withdraw_offer" : "result.make_offer", { name });
    button.addEventListener("click", () => attempt(button, () => this.#act(seeker, name, isOpen)));
    return item;
  }

  async #act({ handle: candidate }, name, isOpen) {
    const base = this.#base;
    try {
      const quotas = isOpen ? null : await post(`${base}/quotas`, { candidate });
      if (quotas && !(await confirmed(question(name, quotas)))) return;
      const asked = { candidate, beyond_quota: Boolean(quotas?.broken.length) };
      await post(`${base}/${isOpen ? "withdraw" : "offer"}?page_size=1`, asked);
      await this.#find(this.#count);
      byId("aftermarket-heading").focus();
    } catch (failure) {
      if (failure.status === 409) await this.#find(this.#count);
      throw failure;
    }
  }
}
