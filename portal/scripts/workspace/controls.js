// Tie an input to a cell of the workspace.

import { formatDay } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { authorName } from "./fields.js";

const AS_TEXT = {
  read: (input) => input.value || null,
  write: (input, value) => {
    if (input.value !== (value ?? "")) input.value = value ?? "";
  },
};
export const AS_TICK = {
  read: (input) => input.checked || null,
  write: (input, value) => {
    input.checked = value === true;
  },
};

const ties = new WeakMap();

export const isNarrow = () => matchMedia("(max-width: 40rem)").matches;

export function changedBy({ by, at }, words = "editor.changed_by") {
  return at ? t(words, { name: authorName(by), time: formatDay(at) }) : "";
}

/** `form` reads the input's value, and writes a cell's into it. */
export function tie(input, workspace, row, field, form = AS_TEXT) {
  const tied = { workspace, row, field, form };
  ties.set(input, tied);
  input.oninput = () => {
    const { shown } = tied;
    tied.shown = form.read(input);
    workspace.edit([{ row, field, value: tied.shown, shown }]);
  };
  input.onblur = () => refresh(input);
  refresh(input);
  return input;
}

/** Text is not changed under its typist's hands. If they go on, they are shown the conflict. */
export function refresh(input) {
  const tied = ties.get(input);
  const { workspace, row, field, form } = tied;
  const isText = input.matches("textarea, input:not([type=checkbox])");
  const isInUse = isText && input === document.activeElement && document.hasFocus();
  if (!isInUse || tied.shown === undefined) {
    tied.shown = workspace.value(row, field);
    form.write(input, tied.shown);
  }
  input.title = changedBy(workspace.cell(row, field));
  input.classList.toggle("conflicted", workspace.isConflicted(row, field));
}

export function refreshAll(element) {
  for (const input of element.querySelectorAll("input, select, textarea")) {
    if (ties.has(input)) refresh(input);
  }
}
