// The program's group as it is now, with each member's confirmation.

import { get, post } from "../lib/api.js";
import { balanceTable } from "../lib/balance.js";
import { fromClock, toClock } from "../lib/clock.js";
import {
  actionOf,
  byId,
  confirmed,
  copy,
  linkTo,
  partOf,
  setText,
  show,
  slotOf,
} from "../lib/dom.js";
import { attempt, fieldFailure, onSubmit } from "../lib/problems.js";
import { formatTime, timeZone } from "../lib/season.js";
import { showStatus } from "../lib/seats.js";
import { t } from "../lib/wording.js";

export class Group {
  #base;
  #extending;

  constructor() {
    byId("more-time-close").addEventListener("click", () => byId("more-time").close());
    onSubmit("more-time-form", () => {
      byId("more-time").close();
      if (byId("until").value === toClock(this.#extending.seen.confirm_by, timeZone())) return;
      const until = fromClock(byId("until").value, timeZone());
      if (!until) throw fieldFailure("group-heading", t("seat.needs_date"));
      return this.#act("extend", { ...this.#extending, until });
    });
  }

  async open(base) {
    this.#base = base;
    const now = await get(`${base}/group`);
    const { capacity, extra_seats: extra, group, balance, round_deadline: roundEnd } = now;
    show("round", roundEnd);
    if (roundEnd)
      setText("round-text", t("seat.round_for_programs", { date: formatTime(roundEnd) }));
    const unconfirmed = group.filter(({ status }) => status && status !== "confirmed").length;
    const lines = [t("seat.taken", { count: group.length, seats: capacity })];
    if (extra) lines.push(t("seat.extra", { count: extra }));
    if (unconfirmed) lines.push(t("seat.unconfirmed", { count: unconfirmed }));
    setText("fill", lines.join(" "));
    byId("group").replaceChildren(...group.map((member) => this.#row(member)));
    for (const cell of byId("group-table").querySelectorAll("[data-part=status]")) {
      cell.hidden = !group[0]?.status;
    }
    for (const cell of byId("group-table").querySelectorAll("[data-part=phone]")) {
      cell.hidden = !group.some(({ phone }) => phone);
    }
    show("write-group", group.length > 0);
    show("group-table", group.length > 0);
    show("no-group", group.length === 0);
    byId("own-balance").replaceChildren(balanceTable(balance, { isLater: true }));
    show("balance-card", balance.length > 0);
  }

  #row(member) {
    const { handle: candidate, status, confirm_by: due } = member;
    const name = member.name ?? member.id;
    const row = copy("group-row", { ...member, name });
    showStatus(row, member);
    linkTo(slotOf(row, "phone"), member.phone && `tel:${member.phone.replaceAll(" ", "-")}`);
    linkTo(partOf(row, "whatsapp"), member.whatsapp);
    const [record, extend] = [actionOf(row, "confirm"), actionOf(row, "extend")];
    record.hidden = status === "confirmed";
    record.ariaLabel = t("seat.record_for", { name });
    record.addEventListener("click", () =>
      attempt(record, async () => {
        if (await confirmed(t("seat.confirm_record", { name }))) {
          await this.#act("confirm", { candidate });
        }
      }),
    );
    extend.hidden = !due;
    extend.ariaLabel = t("seat.more_time_for", { name });
    extend.addEventListener("click", () => {
      this.#extending = { candidate, seen: { confirm_by: due } };
      setText("more-time-title", extend.ariaLabel);
      byId("until").value = toClock(due, timeZone());
      byId("more-time").showModal();
    });
    return row;
  }

  async #act(action, asked) {
    try {
      await post(`${this.#base}/${action}`, asked);
    } finally {
      await this.open(this.#base);
    }
    byId("group-heading").focus();
  }
}
