import {
  drawAuthenticator,
  offerAuthenticator,
  resetAuthenticator,
} from "../council/authenticator.js";
import { sayDone, showLink } from "../council/outcomes.js";
import { nameSeason, startCouncil } from "../council/shell.js";
import { get, post } from "../lib/api.js";
import { actionOf, byId, confirmed, copy } from "../lib/dom.js";
import { attempt, fieldFailure, onSubmit } from "../lib/problems.js";
import { t } from "../lib/wording.js";

function memberItem(name, me, hasAuthenticator, isHelpDesk) {
  const item = copy("member", {
    name,
    role: isHelpDesk && t("council.help_desk"),
    has: hasAuthenticator && t("council.has_authenticator"),
    lacks: !hasAuthenticator && t("council.lacks_authenticator"),
  });
  const offer = (action, isShown, run) => {
    const button = actionOf(item, action);
    button.hidden = !isShown;
    button.addEventListener("click", () => attempt(button, run));
  };
  offer("reset", hasAuthenticator, () => resetAuthenticator(name, me, () => draw(me)));
  const role = isHelpDesk ? "full" : "help_desk";
  actionOf(item, isHelpDesk ? "help_desk" : "full").hidden = true;
  offer(role, name !== me, async () => {
    if (!(await confirmed(t(`council.confirm_make_${role}`, { name })))) return;
    await post("council/members", { name, role });
    await draw(me);
    sayDone(t("council.saved"));
  });
  offer("dismiss", name !== me, async () => {
    if (!(await confirmed(t("council.confirm_dismiss", { name })))) return;
    await post("council/members/dismiss", { name });
    await draw(me);
  });
  return item;
}

async function draw(me) {
  const asked = [get("council/members"), get("council/authenticator")];
  const [{ members, help_desk: helpDesk }, codes] = await Promise.all(asked);
  const items = members.map((name) =>
    memberItem(name, me, codes.set_up.includes(name), helpDesk.includes(name)),
  );
  byId("members").replaceChildren(...items);
  drawAuthenticator(me, members, codes);
}

startCouncil(nameSeason, async ({ member }) => {
  onSubmit("admit", async () => {
    const name = byId("member-name").value.trim();
    if (!name) throw fieldFailure("member-name", t("council.needs_name"));
    // Unticked, it must not make a full member of someone whose link is only being renewed.
    const asked = { name, role: byId("as-help-desk").checked ? "help_desk" : null };
    const { link, role } = await post("council/members", asked);
    byId("admit").reset();
    await draw(member.name);
    showLink(t(role === "full" ? "council.member_link" : "council.help_desk_link", { name }), link);
  });
  offerAuthenticator(() => draw(member.name));
  await draw(member.name);
});
