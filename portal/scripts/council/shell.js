// What the council's pages share: the member, the season being worked on, and a few gestures.

import { get } from "../lib/api.js";
import { byId, confirmed, setText, show } from "../lib/dom.js";
import { currentToken } from "../lib/link.js";
import { start } from "../lib/page.js";
import { clearProblems, fieldFailure, inBackground } from "../lib/problems.js";
import { programName, useSeason } from "../lib/season.js";
import { inTab } from "../lib/storage.js";
import { personName } from "../lib/text.js";
import { t } from "../lib/wording.js";

let shown;

export const rememberSeason = (id) => inTab.set("season", id);

/** For a page that is about no season, and only names it at the top. */
export const nameSeason = async ({ base }) => useSeason((await get(`${base}/settings`)).season);

/** `withSeason` runs if there is one, and `always` in any case. */
export function startCouncil(withSeason, always = () => {}) {
  return start("council", async () => {
    const member = await get("council");
    const { seasons, current } = member;
    const id = [inTab.get("season"), current, seasons.at(-1)].find((name) =>
      seasons.includes(name),
    );
    const picker = byId("season-picker");
    const label = (name) => (name === current ? t("card.on_site", { name }) : name);
    picker.append(...seasons.map((name) => new Option(label(name), name, false, name === id)));
    setText("other-season-text", t("card.other_season", { name: id }));
    setText("to-current", t("card.to_current", { name: current }));
    show("other-season", current && id !== current);
    byId("to-current").addEventListener("click", () => {
      rememberSeason(current);
      location.reload();
    });
    picker.addEventListener("change", () => {
      rememberSeason(picker.value);
      location.reload();
    });
    byId("link-close").addEventListener("click", () => byId("link-dialog").close());
    show("season-field", seasons.length > 1);
    show("no-season", !id);
    show("finder", id);
    setText("signed-in", t("card.member", { name: member.name }));
    byId("find").addEventListener(
      "focus",
      () => import("./finder.js").then((own) => own.offerSearch(shown)),
      { once: true },
    );
    show("of-season", id);
    const context = { member, id, base: id && `council/seasons/${id}` };
    shown = context;
    await Promise.all([id && withSeason(context), always(context)]);
  });
}

export const pageLink = (address) => `${address}#${currentToken()}`;

export function sayDone(text) {
  setText("done", text);
  show("done", true);
  byId("done").focus();
}

export function showLink(text, link) {
  setText("link-text", text);
  byId("link-value").value = link;
  byId("link-open").href = link;
  setText("link-copy", t("card.copy"));
  show("link-copy", navigator.clipboard);
  byId("link-copy").onclick = () =>
    navigator.clipboard.writeText(link).then(() => setText("link-copy", t("card.copied")));
  byId("link-dialog").showModal();
  byId("link-value").select();
}

export function chosenFile(id) {
  const [file] = byId(id).files;
  if (!file) throw fieldFailure(id, t("site.choose_file"));
  return file;
}

export const placeName = (program) => (program ? programName(program) : t("council.nowhere"));

export function describeMove(move) {
  const places = { before: placeName(move.before), after: placeName(move.after) };
  return t("council.moved", { name: personName(move), ...places });
}

/**
 * Show a drawer. What an action in it has to say is shown inside, since the page is inert.
 * While `isEdited()`, closing it asks first.
 */
export function openDrawer(drawer, isEdited) {
  if (drawer.open) return;
  const [outcomes, home] = [byId("outcomes"), byId("content")];
  const quieten = () => {
    clearProblems();
    show("done", false);
  };
  quieten();
  drawer.querySelector("header").after(outcomes);
  const leave = async () => {
    if (!isEdited() || (await confirmed(t("card.confirm_discard")))) closeDrawer(drawer);
  };
  drawer.querySelector("header button").onclick = leave;
  const restore = () => {
    quieten();
    home.before(outcomes);
  };
  drawer.oncancel = (event) => {
    // A second Escape in a row cannot be held back.
    if (!event.cancelable) return restore();
    event.preventDefault();
    leave();
  };
  restorers.set(drawer, restore);
  drawer.showModal();
}

const restorers = new WeakMap();

export function closeDrawer(drawer) {
  if (drawer.open) restorers.get(drawer)();
  drawer.close();
}

let card;

/** `otherId` is of a record that may be the same person's. */
export async function openCandidate(handle, otherId) {
  card ??= import("./candidate-card.js").then(({ CandidateCard }) => new CandidateCard(shown));
  await (await card).open(handle, otherId);
}

// A card can change anyone from any page, and the page must then draw its figures again.
export const peopleChanged = () => document.dispatchEvent(new Event("people"));
export const whenPeopleChange = (action) =>
  document.addEventListener("people", () => inBackground(action));

/** Point a refusal's problems at this form's own fields. */
export const atFields = (prefix) => (failure) => {
  for (const problem of failure.problems ?? []) problem.field = `${prefix}${problem.place?.field}`;
  throw failure;
};
