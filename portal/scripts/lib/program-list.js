// The searchable list of programs.

import { actionOf, byId, copy, partOf, setText, show, slotOf } from "./dom.js";
import { initialsOf } from "./initials.js";
import { currentSeason, whereIs } from "./season.js";
import { fold, searchFor } from "./text.js";
import { inLanguage, language, t } from "./wording.js";

const HUES = 6;
const AT_FIRST = 8;

/** Fill the list, those in `first` and then the rest by name, and return each card by its id. */
export function listPrograms(all, { isWanted = () => true, first = new Set() } = {}) {
  const programs = all.filter((program) => !program.withdrawn);
  const byName = (a, b) =>
    inLanguage(a.name).localeCompare(inLanguage(b.name), language, { numeric: true });
  const sorted = [...programs].sort((a, b) => first.has(b.id) - first.has(a.id) || byName(a, b));
  const cards = new Map(
    sorted.map((program) => [program.id, cardOf(program, programs.indexOf(program))]),
  );
  byId("programs").replaceChildren(...cards.values());

  let most = Math.max(AT_FIRST, first.size);
  let browsing;
  const search = () => {
    const isFound = searchFor(byId("search").value);
    const found = sorted
      .filter(({ id }) => isWanted(id) && (browsing?.fits(id) ?? true))
      .filter((program) => isFound(wordsOf(program) + (browsing?.wordsOf(program.id) ?? "")));
    const shown = found.slice(0, most);
    for (const program of programs) cards.get(program.id).hidden = !shown.includes(program);
    show("all-programs", shown.length < found.length);
    const count = found.length;
    const none = t(programs.length ? "site.none_found" : "site.no_programs_yet");
    setText("found", count ? t("site.programs_found", { count }) : none);
    return found;
  };
  byId("search").oninput = () => void search();
  byId("all-programs").onclick = () => {
    const next = most;
    most = Infinity;
    cards.get(search()[next].id).querySelector("h3").focus();
  };
  search();
  if (Object.keys(currentSeason().pages).length > 0) {
    // If this cannot be loaded, the plain list still serves.
    import("./program-browsing.js")
      .then(async ({ browse }) => {
        browsing = await browse(cards, search);
        search();
      })
      .catch(console.error);
  }
  return cards;
}

// In every language, since a reader may know a program by its other name.
function wordsOf({ name, institution, place, description }) {
  const texts = [name, institution, place, description].filter(Boolean);
  return fold(texts.flatMap((text) => (text.length ? text : Object.values(text))).join(" "));
}

function cardOf(program, index) {
  const name = inLanguage(program.name);
  const card = copy("program-card", {
    name,
    initials: initialsOf(name),
    where: whereIs(program),
    description: inLanguage(program.description),
    link: program.link && t("site.program_site", { name }),
  });
  if (program.link) slotOf(card, "link").href = program.link;
  slotOf(card, "initials").dataset.hue = index % HUES;
  const [toggle, about] = [actionOf(card, "about"), partOf(card, "about")];
  toggle.hidden = !(program.description || program.link);
  toggle.ariaLabel = t("site.about_program", { name });
  toggle.addEventListener("click", () => {
    toggle.setAttribute("aria-expanded", about.hidden);
    about.hidden = !about.hidden;
  });
  return card;
}
