// @ts-check
// Draws what the server has made of a typed text. Its words go in as text, and never as markup.

import { copy } from "./dom.js";

/** @typedef {Model<"Section">} Section */

/** @param {Model<"Span">[]} spans */
export const wordsOf = (spans) =>
  spans.map(({ text, href }) => {
    if (!href) return text;
    const link = Object.assign(copy("prose-link"), { href, textContent: text });
    // An app opens these, and a new tab would stay empty.
    if (!href.startsWith("http")) link.removeAttribute("target");
    return link;
  });

/** @param {Model<"Block">} block */
function blockOf({ kind, lines, start }) {
  const block = copy(`prose-${kind}`);
  if (kind === "numbers") block.start = start;
  for (const spans of lines) {
    const line = copy(kind === "paragraph" ? "prose-paragraph-line" : "prose-item");
    line.append(...wordsOf(spans));
    block.append(line, "\n");
  }
  return block;
}

/**
 * The home page's `title` is a heading that starts its text. What precedes the other headings is
 * the `opening`, and each of them makes one of the `cards`.
 * @param {"home" | "questions"} page
 * @param {Section[]} sections
 */
export function partsOf(page, sections) {
  const [first] = sections;
  const opens = first && (page === "home" || !first.heading);
  const cards = sections.slice(opens ? 1 : 0).map(({ heading, blocks }) => {
    const card = copy(`prose-${page}`, { heading });
    card.append(...blocks.map(blockOf));
    return card;
  });
  return {
    title: opens ? first.heading : null,
    opening: opens ? first.blocks.map(blockOf) : [],
    cards,
  };
}
