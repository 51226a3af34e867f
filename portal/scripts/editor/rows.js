// One candidate's row in the editor.

import { actionOf, copy, slotOf } from "../lib/dom.js";
import { valueName } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { attributeOf, isRank } from "./draft.js";
import { detailsOf } from "./roster.js";

export function rowElement(row, populations, { isPromised, onEdit, onRemove }) {
  const who = row.name || row.id;
  const element = copy("row", { id: row.id, promised: isPromised ? t("editor.promised") : "" });
  const label = (input, field) => {
    input.setAttribute("aria-label", t("editor.cell", { field, who }));
  };
  for (const [name, field] of [
    ["name", t("site.person_name")],
    ["rank", t("editor.rank")],
  ]) {
    const input = element.querySelector(`[name=${name}]`);
    input.id = `row-${name}-${encodeURIComponent(row.id)}`;
    input.value = row[name];
    label(input, field);
    input.addEventListener("input", () => {
      row[name] = input.value;
      if (name === "rank") input.setAttribute("aria-invalid", !isRank(input.value));
      onEdit();
    });
  }
  const cells = populations.map((population) => cellElement(row, population, onEdit));
  cells.forEach((cell, at) => {
    label(cell.querySelector("input"), populations[at].name);
  });
  element.lastElementChild.before(...cells);
  actionOf(element, "remove").setAttribute("aria-label", t("editor.remove", { name: who }));
  actionOf(element, "remove").addEventListener("click", onRemove);
  showDetails(element, row);
  return element;
}

function cellElement(row, population, onEdit) {
  const { key, kind } = population;
  const cell = copy(kind === "binary" ? "binary-cell" : "value-cell");
  const input = cell.querySelector("input");
  const none = t("editor.none");
  if (kind === "binary") {
    input.checked = row.cells[key] === true;
  } else {
    const words = { true: t("editor.yes"), false: none };
    const held = row.cells[key] ?? "";
    input.value = typeof held === "boolean" ? words[held] : valueName(held);
    input.dataset.attribute = attributeOf(population) ?? "";
    input.setAttribute("list", `values-${key}`);
  }
  input.addEventListener("input", () => {
    row.cells[key] =
      kind === "binary" ? input.checked || null : input.value !== none && input.value;
    onEdit();
  });
  return cell;
}

/** An empty cell takes the roster's value, which shows as its placeholder. */
export function showDetails(element, row) {
  const details = detailsOf(row);
  const unmatched = slotOf(element, "unmatched");
  unmatched.hidden = details !== null;
  unmatched.textContent = details === null ? t("editor.unmatched") : "";
  for (const input of element.querySelectorAll("[data-attribute]")) {
    input.placeholder = valueName(details?.attributes[input.dataset.attribute] ?? "");
  }
}
