// @ts-check
// Who last changed each part of a program's page, as its staff and the council see it.

import { byId, copy, show } from "./dom.js";
import { formatDay } from "./season.js";

/** @param {Model<"ShownEdit">[]} edits */
export function drawPageEdits(edits) {
  const items = edits.map((edit) => copy("page-edit", { ...edit, time: formatDay(edit.at) }));
  byId("page-edits").replaceChildren(...items);
  show("no-page-edits", edits.length === 0);
}
