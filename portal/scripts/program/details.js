// @ts-check

import { valueName } from "../lib/season.js";

/**
 * A candidate's roster details in one line, but for the answers that are shown `apart`.
 * @param {{ attributes: Record<string, unknown> }} person
 * @param {{ attribute: string | null }[]} apart
 */
export function detailsOf({ attributes }, apart = []) {
  const names = Object.keys(attributes).filter(
    (name) => !apart.some(({ attribute }) => attribute === name),
  );
  return names.map((name) => valueName(attributes[name])).join(" · ");
}
