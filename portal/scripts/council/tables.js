// What the council's tables share: their columns, loading in parts, and actions on a selection.

import { Failure } from "../lib/api.js";
import { copy } from "../lib/dom.js";
import { attempt, inBackground, onClick } from "../lib/problems.js";
import { inTab } from "../lib/storage.js";
import { formatNumber, t } from "../lib/wording.js";
import { exportFile } from "./jobs.js";
import { pageLink } from "./navigation.js";

const FIRST_PART = 50;
const LATER_PARTS = 5_000;

export const option = (key, label, fits) => ({ key, label, fits });
export const anyOption = () => option("", t("table.any"));

export function nameColumn(nameOf, open) {
  return {
    label: t("table.name"),
    text: nameOf,
    make: () => copy("name-button"),
    fill: (button, row) => {
      button.firstElementChild.textContent = nameOf(row);
      button.onclick = () => attempt(button, () => open(row));
    },
  };
}

export function numberColumn(label, order) {
  return {
    label,
    order,
    text: (row) => ((order(row) ?? null) === null ? "" : formatNumber(order(row))),
  };
}

/** Each tag is its text and its tone: good, warning or late. False ones are left out. */
export function fillTags(box, tags) {
  const tag = ([textContent, tone]) =>
    Object.assign(copy("tag"), { textContent, className: `tag ${tone}` });
  box.replaceChildren(...tags.filter(Boolean).map(tag));
}

export function tagsColumn(label, tagsOf) {
  return {
    label,
    text: (row) =>
      tagsOf(row)
        .filter(Boolean)
        .map(([text]) => text)
        .join(" "),
    make: () => copy("tags"),
    fill: (box, row) => fillTags(box, tagsOf(row)),
  };
}

const turns = new WeakMap();

/**
 * `ask(skip, size)` resolves to an answer with the `total`, whose rows are under `name`. An empty
 * table shows its first page at once. Resolves to the first answer, while the rest goes on loading.
 */
export async function loadTable(table, name, ask, onAll = () => {}) {
  const turn = {};
  turns.set(table, turn);
  const isFirst = table.size === 0;
  const first = await ask(0, isFirst ? FIRST_PART : LATER_PARTS);
  const rows = first[name];
  const finish = async () => {
    for (let answer = first; answer.is_whole === false || rows.length < answer.total; ) {
      answer = await ask(rows.length, LATER_PARTS);
      rows.push(...answer[name]);
      if (answer[name].length === 0 && answer.is_whole !== false) break;
    }
    if (turns.get(table) !== turn) return;
    table.isLoading = first.at === null;
    onAll(rows);
    table.reload(rows);
  };
  if (isFirst) {
    table.isLoading = true;
    table.setRows(rows);
  }
  if (rows.length < first.total && isFirst) setTimeout(() => inBackground(finish), 200);
  else await finish();
  return first;
}

/** `keyOf` gives a row's key in the API. `audience` is "candidates" or "programs", if either. */
export function offerActions(table, { base, file, keyOf, audience }) {
  const refuse = (key) => new Failure([{ message: t(key) }]);
  for (const suffix of file ? ["xlsx", "csv"] : []) {
    onClick(`export-${suffix}`, () => {
      if (table.isLoading) throw refuse("table.not_loaded_yet");
      const rows = table.selected.length ? table.selected : table.listed;
      const only = rows.length < table.size ? rows.map(keyOf) : null;
      return exportFile(base, { file: `${file}.${suffix}`, only }, "export-job");
    });
  }
  if (!audience) return;
  onClick("write", () => {
    if (table.selected.length === 0) throw refuse("table.choose_rows");
    inTab.set("selection", { base, [audience]: table.selected.map(keyOf) });
    location.assign(pageLink("council-announcements.html?selection"));
  });
}

/** Each fact is a label and a value. Empty ones are left out. */
export function fillFacts(list, facts) {
  const fact = ([label, value]) =>
    Object.assign(copy("fact", { label, value }), {
      className: value.length > 24 ? "lengthy" : "",
    });
  list.replaceChildren(...facts.filter(([, value]) => value).map(fact));
}

const TONES = { submitted: "good", withdrawn: "plain" };

export const standingTag = (standing) => [t(`table.${standing}`), TONES[standing] ?? "warning"];
