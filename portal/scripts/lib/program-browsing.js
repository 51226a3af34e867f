// @ts-check
// Filters, logos and links to their pages in the list of programs, for a season that has any.

import { actionOf, byId, copy, partOf, show, slotOf } from "./dom.js";
import { addressOf, factsOf, hasOption, pageOf, showPicture } from "./program-pages.js";
import { currentSeason, listingOf } from "./season.js";
import { inTab } from "./storage.js";
import { fold } from "./text.js";
import { inLanguage } from "./wording.js";

const KEPT = `browsing:${location.pathname}`;

const optionsOf = (/** @type {string} */ id) => factsOf(id).map(({ options }) => options);

/** @returns {Promise<unknown>} */
function loadStyles() {
  const href = new URL("../../pages.css", import.meta.url).href;
  const link = Object.assign(document.createElement("link"), { rel: "stylesheet", href });
  return new Promise((onload, onerror) =>
    document.head.append(Object.assign(link, { onload, onerror })),
  );
}

/**
 * The name leads to the page, which has all that a plain card unfolds.
 * @param {HTMLElement} card
 * @param {string} id
 */
function dress(card, id) {
  const more = copy("program-more", {
    excerpt: inLanguage(listingOf(id).description),
    facts: optionsOf(id).join(" · "),
  });
  const [name, initials] = [slotOf(card, "name"), slotOf(card, "initials")];
  const link = Object.assign(document.createElement("a"), { href: addressOf(id) });
  name.replaceWith(link);
  link.append(name);
  partOf(card, "about").remove();
  actionOf(card, "about").replaceWith(more);
  more.hidden = more.textContent === "";
  card.classList.add("with-page");
  card.classList.toggle("with-excerpt", !more.hidden);
  if (!pageOf(id).logo) return;
  const logo = Object.assign(new Image(), { alt: "", loading: "lazy" });
  showPicture(logo, pageOf(id).logo);
  initials.replaceChildren(logo);
  initials.classList.add("with-logo");
}

/**
 * Only options that some program has are offered, so that no single choice finds nothing.
 * @param {string[]} ids
 * @returns {HTMLSelectElement[]}
 */
function drawFilters(ids) {
  /** @type {Model<"PublicSeason">} */
  const { facts = [] } = currentSeason();
  const fields = facts.flatMap((fact) => {
    const field = copy("program-filter", { label: inLanguage(fact.label) });
    const used = fact.options.filter((own) => ids.some((id) => hasOption(id, fact.id, own.id)));
    const select = Object.assign(field.querySelector("select"), { name: fact.id });
    select.append(...used.map((own) => new Option(inLanguage(own.label), own.id)));
    return used.length > 0 ? [field] : [];
  });
  byId("filters").replaceChildren(...fields);
  show("filters", fields.length > 0);
  return [...byId("filters").querySelectorAll("select")];
}

/**
 * Resolves to what a search must also ask. `search` runs one.
 * @param {Map<string, HTMLElement>} cards
 * @param {() => void} search
 */
export async function browse(cards, search) {
  await loadStyles();
  for (const [id, card] of cards) dress(card, id);
  const filters = drawFilters([...cards.keys()]);
  const typed = /** @type {HTMLInputElement} */ (byId("search"));

  // Whoever comes back from a program's page finds the list as they left it.
  /** @type {{ words: string, chosen: [string, string][] }} */
  const kept = inTab.get(KEPT) ?? { words: "", chosen: [] };
  typed.value ||= kept.words;
  for (const filter of filters) {
    filter.value = new Map(kept.chosen).get(filter.name) ?? "";
    filter.selectedIndex = Math.max(filter.selectedIndex, 0);
  }
  const note = () => {
    const chosen = filters.filter(({ value }) => value).map(({ name, value }) => [name, value]);
    inTab.set(KEPT, { words: typed.value, chosen });
    for (const filter of filters) filter.classList.toggle("chosen", filter.value !== "");
    show("clear-filters", chosen.length > 0);
  };
  const changed = () => {
    note();
    search();
  };
  note();
  typed.addEventListener("input", note);
  byId("filters").onchange = changed;
  byId("clear-filters").onclick = () => {
    for (const filter of filters) filter.value = "";
    filters[0].focus();
    changed();
  };
  return {
    fits: (/** @type {string} */ id) =>
      filters.every(({ name, value }) => !value || hasOption(id, name, value)),
    wordsOf: (/** @type {string} */ id) => fold(optionsOf(id).join(" ")),
  };
}
