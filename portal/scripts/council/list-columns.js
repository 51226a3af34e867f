// @ts-check
// The attributes that the council adds to the final list.

import { get } from "../lib/api.js";
import { byId, copy, partOf, show } from "../lib/dom.js";

const boxes = () => [...byId("list-columns-boxes").querySelectorAll("input")];

export const chosenColumns = () =>
  boxes()
    .filter((box) => box.checked && !box.disabled)
    .map((box) => box.value);

/**
 * @param {`council/seasons/${string}`} base
 * @param {HTMLSelectElement} whose The program whose list it is, if any.
 */
export async function offerColumns(base, whose) {
  const { attributes } = await get(`${base}/attributes`);
  const labels = attributes.map(({ name, label, is_council_only: isHidden }) => {
    const line = copy("list-column", { label });
    line.querySelector("input").value = name;
    partOf(line, "council-only").hidden = !isHidden;
    return line;
  });
  byId("list-columns-boxes").replaceChildren(...labels);
  show("list-columns", labels.length > 0);
  const bar = () => {
    const hidden = boxes().filter((_, at) => attributes[at]?.is_council_only);
    for (const box of hidden) {
      box.disabled = whose.value !== "";
      box.checked &&= !box.disabled;
    }
    show("list-columns-barred", whose.value !== "" && hidden.length > 0);
  };
  whose.addEventListener("change", bar);
  bar();
}
