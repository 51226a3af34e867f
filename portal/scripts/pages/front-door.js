// @ts-check
// The root goes on to the season's first language, and a wrong address is explained in each of its
// languages. An old browser must get through too, to be told that it is old.

import { mayReadHebrew } from "../lib/reader.js";

/** @param {string[]} languages */
function offer(languages) {
  const all = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[data-language]")]);
  const ranks = (/** @type {HTMLElement} */ part) => languages.indexOf(part.lang);
  const own = all.filter((part) => ranks(part) >= 0).sort((a, b) => ranks(a) - ranks(b));
  const parts = own.length > 0 ? own : all.filter((part) => part.lang === "en");
  for (const part of parts) part.hidden = false;
  document.getElementById("languages").append(...parts);
  Object.assign(document.documentElement, { lang: parts[0].lang, dir: parts[0].dir });
  document.title = parts[0].dataset.title || "";
  Object.assign(document.getElementById("heading"), { textContent: document.title, hidden: false });
}

fetch("/season.json")
  .then((response) => response.json())
  .then((/** @type {Model<"PublicSeason">} */ { settings: { languages = [] } }) => {
    if ("stays" in document.body.dataset) offer(languages);
    else location.replace(`/${languages[0]}/index.html`);
  })
  .catch(() => offer(mayReadHebrew() ? ["he", "en"] : ["en"]));
