// The fields of a table's body follow the keys that people know from a spreadsheet.

const STEPS = { Enter: "next", ArrowDown: "next", ArrowUp: "previous" };

function neighbour(input, way) {
  const row = input.closest("tr")[`${way}ElementSibling`];
  return row?.cells[input.closest("td").cellIndex].querySelector("input");
}

function move(event) {
  const { key, target } = event;
  // In a field with suggestions, the arrows choose among them.
  if (!STEPS[key] || target.tagName !== "INPUT" || (target.list && key !== "Enter")) return;
  event.preventDefault();
  const next = neighbour(target, STEPS[key]);
  next?.focus();
  next?.select();
}

export function behaveAsSpreadsheet(body) {
  body.addEventListener("keydown", move);
}
