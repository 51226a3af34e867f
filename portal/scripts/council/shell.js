// The frame of the council's pages: the member, the season being worked on, the search and the card.

import { get, post } from "../lib/api.js";
import { byId, confirmed, setText, show } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { onClick } from "../lib/problems.js";
import { mayReadHebrew } from "../lib/reader.js";
import { useSeason } from "../lib/season.js";
import { inTab } from "../lib/storage.js";
import { t } from "../lib/wording.js";
import { pageLink, rememberSeason } from "./navigation.js";
import { sayOnNextPage, sayWhatWasLeft } from "./outcomes.js";

const HELP_DESK_PAGE = "council-candidates.html";

let shown;

/** For a page that is about no season, and only names it at the top. */
export const nameSeason = async ({ base }) => useSeason((await get(`${base}/settings`)).season);

function switchTo(id) {
  rememberSeason(id);
  location.reload();
}

function offerSeasons({ member: { seasons, current }, id, base }) {
  const picker = byId("season-picker");
  const label = (name) => (name === current ? t("card.on_site", { name }) : name);
  picker.append(...seasons.map((name) => new Option(label(name), name, false, name === id)));
  picker.addEventListener("change", () => switchTo(picker.value));
  show("season-field", seasons.length > 1);
  show("no-season", !id);
  setText("other-season-text", t("card.other_season", { name: id }));
  setText("to-current", t("card.to_current", { name: current }));
  show("to-current", current);
  show("other-season", id && id !== current);
  onClick("to-current", () => switchTo(current));
  onClick("show", async () => {
    if (current && !(await confirmed(t("card.confirm_show", { season: current })))) return;
    await post(`${base}/show`);
    sayOnNextPage(t("card.shown"));
    switchTo(id);
  });
}

/** `withSeason` runs if there is one, and `always` in any case. */
export function startCouncil(withSeason, always = () => {}) {
  return start("council", async () => {
    const member = await get("council");
    const isFull = member.role === "full";
    if (!isFull && !location.pathname.endsWith(HELP_DESK_PAGE)) {
      location.replace(pageLink(HELP_DESK_PAGE));
      // This page stays as loading until that one replaces it.
      return new Promise(() => {});
    }
    document.body.classList.toggle("help-desk", !isFull);
    const { seasons, current } = member;
    const id = [inTab.get("season"), current, seasons.at(-1)].find((name) =>
      seasons.includes(name),
    );
    shown = { member, isFull, id, base: id && `council/seasons/${id}` };
    offerSeasons(shown);
    show("finder", id);
    setText(
      "signed-in",
      t(isFull ? "card.member" : "council.help_desk_member", { name: member.name }),
    );
    byId("find").addEventListener(
      "focus",
      () => import("./finder.js").then((own) => own.offerSearch(shown, openCandidate)),
      { once: true },
    );
    show("of-season", id);
    if (byId("sends-no-mail")) show("sends-no-mail", id && !member.can_mail);
    if (!id && mayReadHebrew()) document.querySelector("a.language").hidden = false;
    sayWhatWasLeft();
    await Promise.all([id && withSeason(shown), always(shown)]);
  });
}

let card;

/** `otherId` is of a record that may be the same person's. */
export async function openCandidate(handle, otherId = "") {
  card ??= import("./candidate-card.js").then(({ CandidateCard }) => new CandidateCard(shown));
  await (await card).open(handle, otherId);
}
