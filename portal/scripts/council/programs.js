// Each program at a glance: its report, its warnings, its promises and its link.

import { get, post } from "../lib/api.js";
import { actionOf, confirmed, copy, fillProblems, partOf } from "../lib/dom.js";
import { attempt } from "../lib/problems.js";
import { formatTime, programName } from "../lib/season.js";
import { drawSent } from "../lib/sent.js";
import { t } from "../lib/wording.js";
import { partyTools } from "./party-tools.js";

export function programRow(base, program, { refresh, edit }) {
  const { id, handle, entry, submission, promises, extension } = program;
  const [name, path] = [programName(id), `${base}/programs/${handle}`];
  const warnings = submission?.warnings ?? [];
  const lack = entry.withdrawn ? t("council.withdrawn") : !submission && t("council.no_report");
  const row = copy("program-row", {
    name,
    summary: submission && t("council.report_summary", submission),
    missing: lack || "",
    unreached: program.mail_failure && t("council.group_unreached"),
    warnings: warnings.length ? t("site.warnings", { count: warnings.length }) : "",
    promises: promises.length ? t("council.promises", { count: promises.length }) : "",
    extension: extension && t("council.extension", { time: formatTime(extension) }),
  });
  fillProblems(partOf(row, "warnings"), warnings);
  partOf(row, "promises").hidden = promises.length === 0;
  for (const promise of promises) {
    const item = copy("promise", promise);
    item.querySelector("button").addEventListener("click", ({ currentTarget }) =>
      attempt(currentTarget, async () => {
        const names = { candidate: promise.name, program: name };
        if (!(await confirmed(t("council.confirm_lift", names)))) return;
        await post(`${path}/lift`, { candidate: promise.id });
        await refresh();
      }),
    );
    partOf(row, "promises").append(item);
  }
  partOf(row, "sent").addEventListener("toggle", ({ target }) => {
    if (target.open)
      attempt(target, async () =>
        drawSent(target.lastElementChild, (await get(`${path}/messages`)).batches),
      );
  });
  actionOf(row, "edit").addEventListener("click", () => edit(entry));
  row.append(partyTools(path, name, program, refresh));
  return row;
}
