// The council's rule about authenticator codes, and the member's own authenticator.

import { post } from "../lib/api.js";
import { byId, confirmed, setText, show } from "../lib/dom.js";
import { keepPass } from "../lib/link.js";
import { onClick } from "../lib/problems.js";
import { t } from "../lib/wording.js";
import { askForCode } from "./code-prompt.js";
import { sayDone, showLink } from "./outcomes.js";

export function drawAuthenticator(me, members, { required, set_up: setUp }) {
  const without = members.filter((name) => !setUp.includes(name));
  show("codes-on", required);
  show("codes-off", !required);
  setText("codes-text", t(required ? "council.codes_on_text" : "council.codes_off_text"));
  setText("codes-gap", t("council.codes_gap", { names: without }));
  show("codes-gap", required && without.length > 0);
  show("set-up-authenticator", !setUp.includes(me));
  show("require-codes", !required && setUp.includes(me));
  show("stop-codes", required);
  show("lock-browser", required);
}

export function offerAuthenticator(redraw) {
  onClick("set-up-authenticator", async () => {
    if (!(await askForCode({ isFirst: true }))) return;
    await redraw();
    sayDone(t("council.authenticator_ready"));
  });
  for (const [id, required] of Object.entries({ "require-codes": true, "stop-codes": false })) {
    onClick(id, async () => {
      const question = t(required ? "council.confirm_require_codes" : "council.confirm_stop_codes");
      if (!(await confirmed(question))) return;
      await post("council/authenticator/rule", { required });
      await redraw();
      sayDone(t(required ? "council.codes_started" : "council.codes_stopped"));
    });
  }
  onClick("lock-browser", () => {
    keepPass(null);
    location.reload();
  });
}

export async function resetAuthenticator(name, me, redraw) {
  const question = name === me ? "council.confirm_reset_mine" : "council.confirm_reset";
  if (!(await confirmed(t(question, { name })))) return;
  const { link } = await post("council/authenticator/reset", { name });
  showLink(t("council.member_link", { name }), link);
  if (name !== me) return redraw();
  // This page's own link has just been revoked.
  history.replaceState(null, "", new URL(link).hash);
  byId("link-dialog").addEventListener("close", () => location.reload());
}
