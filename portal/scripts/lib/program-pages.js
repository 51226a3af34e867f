// @ts-check
// What the season says of a program's page, for the list, the page itself and its editor.

import { currentSeason } from "./season.js";
import { inLanguage } from "./wording.js";

/** @type {() => Required<Model<"PublicSeason">>} */
const season = currentSeason;

/** @type {(id: string) => Model<"ProgramPage">} */
export const pageOf = (id) => (Object.hasOwn(season().pages, id) ? season().pages[id] : {});

/** It never holds a token, so it can be shared. */
export const addressOf = (/** @type {string} */ program) =>
  new URL(`about.html?${new URLSearchParams({ program })}`, location.href).href;

/**
 * @param {HTMLElement} image
 * @param {string | null | undefined} name
 */
export function showPicture(image, name) {
  image.hidden = !name;
  if (name) image.setAttribute("src", `/pictures/${season().id}/${name}.webp`);
}

/** @type {(id: string, fact: string, option: string) => boolean} */
export const hasOption = (id, fact, option) =>
  Object.entries(pageOf(id).facts ?? {}).some(([own, all]) => own === fact && all.includes(option));

/** The facts that a program has stated, in the reader's language. */
export function factsOf(/** @type {string} */ id) {
  const all = season().facts.map((fact) => {
    const chosen = fact.options.filter((option) => hasOption(id, fact.id, option.id));
    const options = chosen.map(({ label }) => inLanguage(label)).join(", ");
    return { label: inLanguage(fact.label), options };
  });
  return all.filter(({ options }) => options);
}
