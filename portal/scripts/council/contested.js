// @ts-check
// In the review of a list of programs: texts written on their pages, which the file would undo.

import { byId, copy, show } from "../lib/dom.js";
import { formatDay } from "../lib/season.js";
import { t } from "../lib/wording.js";

/** In all its languages, since all would be replaced. */
const inFull = (/** @type {Model<"ContestedText">["written"]} */ text) =>
  typeof text === "string" ? text : Object.values(text ?? {}).join("\n") || "–";

/** @param {Model<"ContestedText">[]} contested */
export function drawContested(contested) {
  const items = contested.map(({ key, name, edit, written, listed }) => {
    const item = copy("contested-text", {
      what: t("page.replace", { name, part: edit.label }),
      author: t("page.written", { by: edit.by, time: formatDay(edit.at) }),
      written: inFull(written),
      listed: inFull(listed),
    });
    item.querySelector("input").value = key;
    return item;
  });
  byId("contested-list").replaceChildren(...items);
  show("contested", items.length > 0);
}

export function chosenToReplace() {
  const boxes = [...byId("contested-list").querySelectorAll("input")];
  return { replace: boxes.filter(({ checked }) => checked).map(({ value }) => value) };
}
