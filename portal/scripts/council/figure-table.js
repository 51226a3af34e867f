// @ts-check
// A small table of findings, whose markup is in parts/trials.html.

import { byId, copy } from "../lib/dom.js";
import { formatNumber } from "../lib/wording.js";

/**
 * The first cell of a row names it. A `remark` stands under the table, or in its place.
 * @type {(id: string, rows: (string | number)[][], remark?: string) => void}
 */
export function fillTable(id, rows, remark = "") {
  const box = byId(id);
  const lines = rows.map((cells) => {
    const line = document.createElement("tr");
    for (const [at, cell] of cells.entries()) {
      const text = typeof cell === "number" ? formatNumber(cell) : cell;
      line.append(copy(at ? "figure-cell" : "figure-label", { text }));
    }
    return line;
  });
  box.querySelector("tbody")?.replaceChildren(...lines);
  box.querySelector(".scroll")?.toggleAttribute("hidden", rows.length === 0);
  Object.assign(box.querySelector("p") ?? {}, { textContent: remark });
}
