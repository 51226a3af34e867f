// What a workspace's fields mean. The server's `cells.py` and `plan.py` list them.

import { attributeName, valueName } from "../lib/season.js";
import { usualDigits } from "../lib/text.js";
import { t } from "../lib/wording.js";

export const PLAN = "";
export const ROSTER = "roster:";
export const CHOICES = {
  status: ["invited", "considering", "suitable", "unsuitable", "dropped_out"],
  attendance: ["came", "absent"],
};

// The same normal form as the server's `id_key`.
export function idKey(typed) {
  const id = usualDigits(typed);
  if (/^[1-9]\d*$/.test(id)) return id;
  const isLong = id.replace(/\D/g, "").length >= 5;
  const bare = isLong ? id.replace(/[ \-\u2010-\u2015\u05be]/g, "").toUpperCase() : id;
  return bare.replace(/^0+(?=\d+$)/, "");
}

export function numberIn(text) {
  const typed = usualDigits(String(text ?? "").trim());
  return /^\d{1,15}([.,]\d+)?$/.test(typed) ? Number(typed.replace(",", ".")) : null;
}

export const isNumber = (text) => (text ?? "").trim() === "" || numberIn(text) !== null;
export const isPrivate = (field) => field in CHOICES || /^(note|score|checkin)-/.test(field);
export const authorName = (name) => name || t("editor.shared_link");
const attributeOf = (kind) => (kind?.startsWith(ROSTER) ? kind.slice(ROSTER.length) : null);

let lastTime = 0;

/** Keys sort in the order in which they were made, and no colleague makes the same one. */
export function newKey() {
  lastTime = Math.max(lastTime + 1, Date.now());
  return lastTime.toString(36) + Math.random().toString(36).slice(2, 8);
}

export function populationsOf(workspace) {
  const value = (field) => workspace.value(PLAN, field);
  const endings = (start) =>
    workspace
      .fields(PLAN)
      .filter((field) => field.startsWith(start) && value(field))
      .map((field) => field.slice(field.indexOf("-") + 1))
      .sort();
  return endings("kind-").map((key) => {
    const kind = value(`kind-${key}`);
    const exceptions = kind === "binary" ? [] : endings(`exception-${key}-`);
    const name = (value(`name-${key}`) ?? "").trim();
    const [attribute, question] = [attributeOf(kind), value(`from-${key}`)];
    return { key, kind, name, exceptions, attribute, question, field: `in-${key}` };
  });
}

/** The steps of the rule in the plan's `priority`, or null if there is no rule. */
export function stepsIn(cell) {
  try {
    const steps = JSON.parse(cell);
    return Array.isArray(steps) && steps.every((own) => own?.attribute) ? steps : null;
  } catch {
    return null;
  }
}

/** Each colleague's score or note for one candidate. */
export function writtenOn(workspace, id, kind) {
  return workspace
    .fields(id)
    .filter((field) => field.startsWith(`${kind}-`) && workspace.value(id, field))
    .map((field) => ({
      field,
      author: field.slice(kind.length + 1),
      value: workspace.value(id, field),
    }));
}

export const isOut = (workspace, id) =>
  ["unsuitable", "dropped_out"].includes(workspace.value(id, "status"));

export function meanScore(workspace, id) {
  const scores = writtenOn(workspace, id, "score").map(({ value }) => numberIn(value));
  const given = scores.filter((score) => score !== null);
  if (given.length === 0) return null;
  return Math.round((100 * given.reduce((a, b) => a + b)) / given.length) / 100;
}

/** `planValue(field)` gives the names of the populations. */
export function fieldName(row, field, planValue) {
  const [kind, key, exception] = field.split("-");
  const population = () => planValue(`name-${key}`) || t("site.population");
  if (row !== PLAN) return kind === "in" ? population() : t(`editor.${kind}`);
  if (kind === "capacity") return t("program.capacity");
  if (kind === "priority") return t("rule.title");
  const value = exception && planValue(`value-${key}-${exception}`);
  return [population(), value, t(`editor.plan_${kind}`)].filter(Boolean).join(" · ");
}

export function valueInWords(field, value) {
  const [kind] = field.split("-");
  if (value === null || value === undefined) return t("editor.empty");
  if (typeof value === "boolean") return t(value ? "editor.yes" : "editor.no");
  if (kind === "priority") {
    const those = ({ attribute, first }) =>
      t(`rule.those_${first}`, { column: attributeName(attribute) });
    return [...(stepsIn(value) ?? []).map(those), t("editor.the_lottery")].join(t("rule.then"));
  }
  if (kind === "checkin") return t(`editor.attendance_${value}`);
  if (kind in CHOICES) return t(`editor.${kind}_${value}`);
  if (kind !== "kind") return valueName(value);
  const attribute = attributeOf(value);
  if (attribute) return t("editor.kind_roster", { attribute: attributeName(attribute) });
  return t(value === "binary" ? "editor.kind_binary" : "editor.kind_values");
}
