import { get, post } from "../lib/api.js";
import { byId, confirmed, copy, setText, show } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { attempt, onSubmit } from "../lib/problems.js";
import { useSeason } from "../lib/season.js";
import { t } from "../lib/wording.js";

let base;
let names = [];

function colleagueItem({ handle, name, email, is_director: isDirector }) {
  const item = copy("colleague", { name, email, role: isDirector ? t("visits.director") : "" });
  const button = item.querySelector("button");
  button.ariaLabel = t("visits.revoke_of", { name });
  button.addEventListener("click", () =>
    attempt(button, async () => {
      if (!(await confirmed(t("visits.confirm_revoke", { name })))) return;
      draw(await post(`${base}/remove`, { colleague: handle }));
      byId("team-heading").focus();
    }),
  );
  return item;
}

function draw({ colleagues, link }) {
  names = colleagues.map(({ name }) => name.toLowerCase());
  byId("colleagues").replaceChildren(...colleagues.map(colleagueItem));
  show("no-colleagues", colleagues.length === 0);
  byId("link").value = link ?? "";
  show("given", link);
}

async function add() {
  const [name, email] = [byId("name").value, byId("email").value];
  const isKnown = names.includes(name.trim().toLowerCase());
  if (isKnown && !(await confirmed(t("visits.confirm_again", { name })))) return;
  const answer = await post(base, { name, email, is_director: byId("is-director").checked });
  byId("add").reset();
  const said = answer.is_mailed ? "link_mailed" : email ? "link_not_mailed" : "their_link";
  setText("link-label", t(`visits.${said}`, { name, email }));
  draw(answer);
  byId("link").focus();
  byId("link").select();
}

start("staff", async () => {
  const { season, acting, programs, colleague, is_director: isDirector } = await get("programs");
  useSeason(season, acting);
  base = `programs/${programs[0].handle}/team`;
  setText("you-are", colleague ? t("visits.you_are", { name: colleague }) : "");
  show("only-director", !isDirector);
  show("directing", isDirector);
  if (!isDirector) return;
  draw(await get(base));
  onSubmit("add", add);
});
