// Each program at a glance: its report, its warnings, its promises and its link.

import { get, post } from "../lib/api.js";
import { actionOf, confirmed, copy, fillProblems, partOf } from "../lib/dom.js";
import { attempt } from "../lib/problems.js";
import { formatDay, formatTime, programName } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { partyTools } from "./party-tools.js";

async function drawSent(box, path) {
  const { batches } = await get(`${path}/messages`);
  const items = batches.map(({ kind, at, author, line, candidates }) => {
    const facts = { time: formatDay(at), kind: t(`message.${kind}`), count: candidates.length };
    const names = candidates.map((text) => t("site.isolated", { text })).join(", ");
    return copy("batch", { title: t("council.batch", facts), author, line, names });
  });
  box.replaceChildren(...(items.length ? items : [t("council.no_messages")]));
}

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
    if (target.open) attempt(target, () => drawSent(target.lastElementChild, path));
  });
  actionOf(row, "edit").addEventListener("click", () => edit(entry));
  row.append(partyTools(path, name, program, refresh));
  return row;
}
