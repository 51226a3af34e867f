// One link covers an institution's programs, and its holder works on one at a time.

import { byId, show } from "../lib/dom.js";
import { attempt } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { inTab } from "../lib/storage.js";

/** Calls `open(id)` for the program that the address names, or the last used, and each picked. */
export async function pickProgram(programs, open) {
  const picker = byId("program");
  const named = new URLSearchParams(location.search).get("program");
  if (named) {
    inTab.set("program", named);
    history.replaceState(null, "", location.pathname + location.hash);
  }
  const wanted = named ?? inTab.get("program");
  const remembered = programs.find(({ id }) => id === wanted) ?? programs[0];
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
