// What the council's pages share: the member, the season being worked on, and a few gestures.

import { get, post } from "../lib/api.js";
import { byId, confirmed, setText, show } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { attempt, fieldFailure, onClick } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { inTab } from "../lib/storage.js";
import { t } from "../lib/wording.js";
import { follow } from "./jobs.js";

export const rememberSeason = (id) => inTab.set("season", id);

/** `withSeason` runs if there is one, and `always` in any case. */
export function startCouncil(withSeason, always = () => {}) {
  return start("council", async () => {
    const member = await get("council");
    const { seasons, current } = member;
    const id = [inTab.get("season"), current, seasons.at(-1)].find((name) =>
      seasons.includes(name),
    );
    const picker = byId("season-picker");
    picker.append(...seasons.map((name) => new Option(name, name, false, name === id)));
    picker.addEventListener("change", () => {
      rememberSeason(picker.value);
      location.reload();
    });
    byId("link-close").addEventListener("click", () => byId("link-dialog").close());
    show("season-field", seasons.length > 1);
    show("no-season", !id);
    if (!id) show("new-season", true);
    show("of-season", id);
    const context = { member, id, base: id && `council/seasons/${id}` };
    await Promise.all([id && withSeason(context), always(context)]);
  });
}

export function sayDone(text) {
  setText("done", text);
  show("done", true);
  byId("done").focus();
}

export function showLink(text, link) {
  setText("link-text", text);
  byId("link-value").value = link;
  byId("link-open").href = link;
  byId("link-dialog").showModal();
  byId("link-value").select();
}

export function chosenFile(id) {
  const [file] = byId(id).files;
  if (!file) throw fieldFailure(id, t("site.choose_file"));
  return file;
}

export const placeName = (program) => (program ? programName(program) : t("council.nowhere"));
export const personName = ({ id, name }) => (name ? `${name} (${id})` : id);

export function describeMove(move) {
  const places = { before: placeName(move.before), after: placeName(move.after) };
  return t("council.moved", { name: personName(move), ...places });
}

export function offerMailings(base, member, audience) {
  for (const [id, letter] of Object.entries({ "mail-links": "link", remind: "reminder" })) {
    show(id, member.can_mail);
    onClick(id, async () => {
      if (!(await confirmed(t(`council.confirm_${letter}_${audience}`)))) return;
      await follow(await post(`${base}/mailings`, { audience, letter }), "links-job");
    });
  }
}

/** `load(skip)` draws one page, and resolves to its `total` and `page_size`. */
export function pager(load) {
  let skip = 0;
  let size = 0;
  let total = 0;
  const turn = async (to) => {
    ({ total, page_size: size } = await load(to));
    skip = to;
    const range = { first: skip + 1, last: Math.min(skip + size, total), total };
    setText("showing", total ? t("council.showing", range) : t("council.nobody"));
    byId("previous").disabled = skip === 0;
    byId("next").disabled = skip + size >= total;
  };
  for (const [id, step] of Object.entries({ previous: -1, next: 1 })) {
    byId(id).addEventListener("click", () => attempt(byId(id), () => turn(skip + step * size)));
  }
  return () => turn(0);
}
