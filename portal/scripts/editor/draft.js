// A report while it is being edited. Every field is kept as typed, so nothing is lost half-way.
//
// A population's `kind` is "binary", "values", or "roster:" and the attribute that fills it.
// A row's `cells` hold true, false or a value, under each population's `key`.

import { t } from "../lib/wording.js";

export const ROSTER = "roster:";

const asText = (number) => String(number ?? "");
const asNumber = (text) => (text.trim() === "" ? null : Number(text.trim().replace(",", ".")));

// The same normal form as the server's `id_key`.
export function idKey(id) {
  const isLong = id.replace(/\D/g, "").length >= 5;
  const bare = isLong ? id.replace(/[ \-\u2010-\u2015\u05be]/g, "").toUpperCase() : id;
  return bare.replace(/^0+(?=\d+$)/, "");
}
export const attributeOf = ({ kind }) =>
  kind.startsWith(ROSTER) ? kind.slice(ROSTER.length) : null;
export const rankOf = (row) => asNumber(row.rank);

export function newPopulation(draft) {
  const key = Math.max(0, ...draft.populations.map((population) => population.key)) + 1;
  return { key, name: "", kind: "binary", gender: null, min: "", max: "", overrides: [] };
}

export function draftOf(report) {
  const draft = { capacity: asText(report?.program.capacity), populations: [], rows: [] };
  if (!report) return draft;
  const { populations, ranking } = report.program;
  const bounds = ({ min, max }) => ({ min: asText(min), max: asText(max) });
  for (const population of populations) {
    const overrides = Object.entries(population.overrides).map(([value, own]) => ({
      value,
      ...bounds(own),
    }));
    const hasValues = ranking.some(
      (entry) => typeof entry.populations[population.name] === "string",
    );
    const ownKind = hasValues || overrides.length ? "values" : "binary";
    const kind = population.attribute ? ROSTER + population.attribute : ownKind;
    const { name, gender } = population;
    draft.populations.push({
      ...newPopulation(draft),
      name,
      kind,
      gender,
      ...bounds(population),
      overrides,
    });
  }
  draft.rows = ranking.map(({ candidate: id, rank, populations: memberships }) => ({
    id,
    name: report.names[id] ?? "",
    rank: asText(rank),
    cells: cellsOf(draft, memberships),
  }));
  return draft;
}

/** From memberships by name to cells by key. */
export function cellsOf(draft, memberships) {
  const given = draft.populations.filter(({ name }) => Object.hasOwn(memberships, name));
  return Object.fromEntries(given.map(({ key, name }) => [key, memberships[name]]));
}

/** Values stay in the draft while a population is binary, but do not count. */
function membership(population, cell) {
  if (population.kind === "binary") return cell === true || null;
  return cell === "" || cell === undefined ? null : cell;
}

export function reportOf(draft, id) {
  const bounds = ({ min, max }) => ({ min: asNumber(min), max: asNumber(max) });
  const populations = draft.populations.map((population) => ({
    name: population.name,
    attribute: attributeOf(population),
    gender: population.gender,
    ...bounds(population),
    overrides: Object.fromEntries(overridesOf(population).map((own) => [own.value, bounds(own)])),
  }));
  const ranking = draft.rows.map((row) => ({
    candidate: row.id,
    rank: rankOf(row),
    populations: Object.fromEntries(
      draft.populations.map((population) => [
        population.name,
        membership(population, row.cells[population.key]),
      ]),
    ),
  }));
  const names = Object.fromEntries(draft.rows.map((row) => [row.id, row.name]));
  return { program: { id, capacity: asNumber(draft.capacity), populations, ranking }, names };
}

const overridesOf = (population) => (population.kind === "binary" ? [] : population.overrides);

export const isRank = (text) => /^(\d{1,9}([.,]\d+)?)?$/.test(text.trim());

/** What keeps the draft from being a report, each with the id of its field. */
export function faultsOf(draft) {
  const faults = [];
  if (!/^\d{1,9}$/.test(draft.capacity.trim())) {
    faults.push({ field: "capacity", message: t("editor.bad_capacity") });
  }
  for (const population of draft.populations) faults.push(...populationFaults(draft, population));
  for (const row of draft.rows.filter(({ rank }) => !isRank(rank))) {
    faults.push({
      row,
      message: t("editor.bad_rank", { who: row.name || row.id, rank: row.rank }),
    });
  }
  return faults;
}

function* populationFaults(draft, population) {
  const { key, name } = population;
  const isFirst = (list, item, field) =>
    item[field].trim() && list.find((other) => other[field].trim() === item[field].trim()) === item;
  if (!isFirst(draft.populations, population, "name")) {
    yield { field: `name-${key}`, message: t("editor.bad_name") };
  }
  yield* boundFaults(population, population, key, name);
  for (const [at, own] of overridesOf(population).entries()) {
    if (!isFirst(population.overrides, own, "value")) {
      yield { field: `value-${key}-${at}`, message: t("editor.bad_value", { name }) };
    }
    yield* boundFaults(own, population, `${key}-${at}`, `${name}: ${own.value}`);
  }
}

function* boundFaults(own, inherited, suffix, name) {
  for (const bound of ["min", "max"].filter((end) => !/^\d{0,9}$/.test(own[end].trim()))) {
    yield { field: `${bound}-${suffix}`, message: t("editor.bad_bound", { name }) };
  }
  const [min, max] = ["min", "max"].map((end) => asNumber(own[end]) ?? asNumber(inherited[end]));
  if (max !== null && min > max) {
    yield { field: `min-${suffix}`, message: t("editor.min_above_max", { name }) };
  }
}
