// The step between choosing a spreadsheet and importing it, for the roster and the programs alike.

import { AccountView } from "../lib/account.js";
import { download, get, post } from "../lib/api.js";
import { byId, fillProblems, fillSentences, setText, show } from "../lib/dom.js";
import { chosenFiles } from "../lib/files.js";
import { onClick, onSubmit } from "../lib/problems.js";
import { upload } from "../lib/submitting.js";
import { t } from "../lib/wording.js";
import { follow } from "./jobs.js";

function drawChanges({ lines, counts }) {
  for (const group of ["added", "changed"]) {
    setText(`${group}-title`, t(`account.${group}`, { count: counts[group] }));
    fillSentences(byId(group).querySelector("ul"), lines[group]);
    byId(group).open = counts[group] > 0 && (group === "changed" || counts[group] <= 10);
  }
  setText("unchanged", t("account.unchanged", { count: counts.unchanged }));
}

/** Where a job finds the changes. `shaped` makes `lines` and `counts` of them. */
export async function changesFound(path, posted, shaped) {
  let changes = null;
  await follow(await post(`${path}/changes`, posted), "changes-job", async (job) => {
    changes = shaped(await get(`${path}/changes/${job.id}`));
  });
  return changes;
}

/**
 * `changesOf(checked, posted)` resolves to the `lines` and `counts` of what would change.
 * `answers()` is what else the review has asked, and `onImported` gets the answer to the import.
 */
export function offerImport({ form, field, path, template, changesOf, answers, onImported }) {
  let ticket;
  let latest;
  const posted = () => ({ ticket, read_as: view.readAs });

  const view = new AccountView(async (checked) => {
    latest = checked;
    for (const id of ["confirm-import", "changes"]) show(id, false);
    byId("changes-job").replaceChildren();
    show("import-accepted", checked);
    const wasHidden = byId("import-review").hidden;
    show("import-review", checked || view.isShown);
    if (!checked) return;
    if (wasHidden) byId("import-title").focus();
    fillProblems(byId("import-warnings"), checked.warnings);
    const changes = await changesOf(checked, posted());
    if (!changes || latest !== checked) return;
    byId("changes-job").replaceChildren();
    drawChanges(changes);
    for (const id of ["confirm-import", "changes"]) show(id, true);
  });

  function close() {
    latest = null;
    view.close();
    byId("changes-job").replaceChildren();
    show("import-review", false);
  }

  onSubmit(form, async () => {
    const file = await chosenFiles(byId(field));
    close();
    ticket = await upload(path, file);
    setText("import-file", file.name);
    await view.open((readAs) => post(`${path}/checks`, { ticket, read_as: readAs }));
  });
  onClick("confirm-import", async () => {
    const answer = await post(`${path}/submissions`, { ...posted(), ...answers?.() });
    close();
    await onImported(answer);
  });
  onClick("cancel-import", () => {
    close();
    byId(field).focus();
  });
  onClick("download-template", () => download(`${path}/template.xlsx`, template));
}
