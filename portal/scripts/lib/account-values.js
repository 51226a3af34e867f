// One column's values in the account of a spreadsheet: read one as another, or leave its rows out.

import { copy, partOf } from "./dom.js";
import { t } from "./wording.js";

/** `correct(change)` takes a function from what the user has said to what changes in it. */
export function drawValues(details, column, correct) {
  const { key, values, suggestions } = column;
  const list = details.querySelector("datalist");
  list.id = `suggestions-${encodeURIComponent(key)}`;
  list.append(...suggestions.map((word) => new Option(word)));
  details.dataset.column = key;
  if (values.length === 0) details.remove();
  details.querySelector("ul").append(...values.map((own) => item(column, own, list.id, correct)));
}

export function summaryOf({ values }) {
  const count = values.filter((own) => own.read_as !== null || own.is_left_out).length;
  return count ? t("account.values_changed", { count }) : t("account.values");
}

function item({ key, heading, letter }, value, suggestions, correct) {
  const { text, rows, read_as: readAs, is_left_out: isLeftOut } = value;
  const names = { value: text || t("account.value_empty"), heading: heading || letter };
  const slots = { text: names.value, rows: t("account.value_rows", { count: rows }) };
  const view = copy("account-value", slots);

  const field = partOf(view, "read-as");
  field.hidden = !text;
  field.defaultValue = readAs ?? "";
  field.dataset.key = `value ${key} ${text}`;
  field.setAttribute("list", suggestions);
  field.setAttribute("aria-label", t("account.value_as_of", names));
  field.addEventListener("change", () =>
    // An emptied field reads the value as itself, also where the heading says otherwise.
    correct(({ values = {} }) => ({
      values: { ...values, [key]: { ...values[key], [text]: field.value.trim() || text } },
    })),
  );

  const box = Object.assign(partOf(view, "leave-out"), { checked: isLeftOut });
  box.dataset.key = `leave out ${key} ${text}`;
  box.setAttribute("aria-label", t("account.leave_out_of", names));
  box.addEventListener("change", () =>
    correct(({ leave_out: left = {} }) => {
      const others = (left[key] ?? []).filter((other) => other !== text);
      return { leave_out: { ...left, [key]: box.checked ? [...others, text] : others } };
    }),
  );
  return view;
}
