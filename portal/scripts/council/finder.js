// The search box at the top of every page. It finds a candidate, a program or one of its staff.

import { get, post } from "../lib/api.js";
import { byId, copy, setText, show } from "../lib/dom.js";
import { attempt, inBackground } from "../lib/problems.js";
import { allPrograms, programName } from "../lib/season.js";
import { fold, searchFor } from "../lib/text.js";
import { t } from "../lib/wording.js";
import { pageLink, programLink } from "./navigation.js";
import { describe } from "./people.js";

const MOST = 8;
const TYPING_PAUSE = 200;

function item(slots, open) {
  const element = copy("found-item", slots);
  element.firstElementChild.addEventListener("click", ({ currentTarget }) => {
    show("found", false);
    attempt(currentTarget, open);
  });
  return element;
}

const inAnyLanguage = (text) => (typeof text === "object" ? Object.values(text ?? {}) : [text]);

/** Programs, and then their staff. Each opens the program's card. */
function programItems(text, activities) {
  const isFound = searchFor(text);
  const fits = ({ texts }) => isFound(fold(texts.join(" ")));
  const programs = allPrograms().map(({ id, name, institution }) => ({
    id,
    texts: [id, ...[name, institution].flatMap(inAnyLanguage), ...(activities[id]?.emails ?? [])],
    slots: { name: programName(id), detail: t("site.which_program") },
  }));
  const staff = allPrograms().flatMap(({ id }) =>
    (activities[id]?.colleagues ?? []).map(({ name, email }) => ({
      id,
      texts: [name, email],
      slots: { name, detail: t("card.of_staff", { program: programName(id) }) },
    })),
  );
  return [...programs, ...staff]
    .filter(fits)
    .slice(0, MOST / 2)
    .map(({ id, slots }) => item(slots, () => location.assign(programLink(id))));
}

/** A claimant has no card. The holder's has the claim, unless nobody holds the id any more. */
function claimItem({ claimant, holder, holder_handle: handle }, openCandidate) {
  const slots = {
    name: claimant.name ?? claimant.id,
    detail: describe({ name: claimant.id, phones: claimant.phones }),
    claim: handle
      ? t("card.claims_id", { name: holder.name ?? holder.id })
      : t("card.claims_free_id"),
    phone: holder.phones[0],
  };
  return item(slots, () =>
    handle
      ? openCandidate(handle)
      : location.assign(pageLink("council-candidates.html?show=disputes")),
  );
}

function moveWithKeys(event) {
  const stops = [byId("find"), ...byId("found-list").querySelectorAll("button")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    stops[stops.indexOf(event.target) + step]?.focus();
  }
  if (event.key === "Enter" && event.target === stops[0] && stops.length === 2) stops[1].click();
  if (event.key === "Escape") {
    stops[0].focus();
    show("found", false);
  }
}

export function offerSearch({ base, isFull }, openCandidate) {
  // Candidates are found even if this fails.
  const activity = isFull && get(`${base}/programs/activity`).catch(() => ({ programs: {} }));
  let timer;

  async function search() {
    const text = byId("find").value.trim();
    if (!text) return show("found", false);
    const {
      is_whole: isWhole,
      people,
      total,
      disputes,
    } = await post(`${base}/candidates/search`, {
      text,
      page_size: MOST,
    });
    const { programs } = await activity;
    if (text !== byId("find").value.trim()) return;
    if (!isWhole) return search();
    const items = people.map(({ handle, id, name, attributes }) =>
      item({ name: name ?? id, detail: [id, attributes.school].filter(Boolean).join(" · ") }, () =>
        openCandidate(handle),
      ),
    );
    items.push(...disputes.map((dispute) => claimItem(dispute, openCandidate)));
    if (isFull) items.push(...programItems(text, programs));
    byId("found-list").replaceChildren(...items);
    const count = total - people.length;
    const rest = count
      ? t("card.more_found", { count })
      : items.length
        ? ""
        : t("card.nobody_found");
    setText("found-status", rest);
    show("found", true);
  }

  const later = () => {
    clearTimeout(timer);
    byId("found-list").replaceChildren();
    timer = setTimeout(() => inBackground(search), TYPING_PAUSE);
  };
  byId("find").addEventListener("input", later);
  byId("finder").addEventListener("keydown", moveWithKeys);
  document.addEventListener("click", ({ target }) => {
    if (!target.closest("#finder")) show("found", false);
    else if (target === byId("find")) later();
  });
  later();
}
