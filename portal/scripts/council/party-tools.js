// What the council can do about any one candidate or program: its link, and an extension.

import { post } from "../lib/api.js";
import { fromClock, toClock } from "../lib/clock.js";
import { actionOf, byId, confirmed, copy } from "../lib/dom.js";
import { attempt, fieldFailure } from "../lib/problems.js";
import { formatTime, timeZone } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { dropDrafts, keepDraft } from "./drafts.js";
import { sayDone, showLink } from "./outcomes.js";

/** `path` is the party's in the API. `refresh` draws it again. */
export function drawPartyTools(box, path, name, { handle, extension, email }, refresh) {
  const tools = copy("party-tools");
  const [form, until] = ["form", "input"].map((name) => tools.querySelector(name));
  const extend = async (end) => {
    await post(`${path}/extension`, { until: end, seen: { until: extension } })
      .then(() => dropDrafts(form))
      .finally(refresh);
    sayDone(end ? t("council.extended", { name, time: formatTime(end) }) : t("council.saved"));
  };
  const actions = {
    act: async () => showLink(t("council.acting_link", { name }), (await post(`${path}/act`)).link),
    link: async () => showLink(t("council.own_link", { name }), (await post(`${path}/link`)).link),
    resend: async () => {
      await post(`${path}/resend`);
      sayDone(t("council.resent", { name: email ?? name }));
    },
    revoke: async () => {
      if (!(await confirmed(t("council.confirm_revoke", { name })))) return;
      await post(`${path}/revoke`);
      sayDone(t("council.revoked", { name }));
    },
    end: () => extend(null),
  };
  for (const [action, run] of Object.entries(actions)) {
    actionOf(tools, action).addEventListener("click", ({ currentTarget }) =>
      attempt(currentTarget, run),
    );
  }
  actionOf(tools, "end").hidden = !extension;
  until.id = `until-${handle}`;
  until.value = toClock(extension, timeZone());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    attempt(tools.querySelector("[type=submit]"), () => {
      if (!until.value) throw fieldFailure(until.id, t("council.needs_time"));
      return extend(fromClock(until.value, timeZone()));
    });
  });
  byId(box).replaceChildren(tools);
  keepDraft(form, `${path}/extension`);
}
