// One link covers an institution's programs, and its holder works on one at a time.

import { byId, show } from "../lib/dom.js";
import { attempt } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { inTab } from "../lib/storage.js";

/** Calls `open(id)` for the program last worked on, and again whenever another is picked. */
export async function pickProgram(programs, open) {
  const picker = byId("program");
  const remembered = programs.find(({ id }) => id === inTab.get("program")) ?? programs[0];
  picker.replaceChildren(...programs.map(({ id }) => new Option(programName(id), id)));
  picker.value = remembered.id;
  show("picker", programs.length > 1);

  let shown = remembered.id;
  picker.addEventListener("change", async () => {
    const picked = picker.value;
    await attempt(picker, async () => {
      await open(picked);
      shown = picked;
      inTab.set("program", picked);
    });
    // The picker must never name one program while the page shows another.
    if (picker.getAttribute("aria-disabled") !== "true") picker.value = shown;
  });
  await open(shown);
}
