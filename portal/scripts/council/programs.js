// Each program's report at a glance: its warnings, and the places that it has promised.

import { get, post } from "../lib/api.js";
import { byId, confirmed, copy, fillProblems, partOf } from "../lib/dom.js";
import { attempt } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { t } from "../lib/wording.js";

export async function drawPrograms(base) {
  const { programs } = await get(`${base}/programs`);
  byId("program-list").replaceChildren(...programs.map((program) => rowOf(base, program)));
}

function rowOf(base, { id, handle, submission, promises }) {
  const warnings = submission?.warnings ?? [];
  const row = copy("program-row", {
    name: programName(id),
    summary: submission && t("council.report_summary", submission),
    missing: submission ? "" : t("council.no_report"),
    warnings: t("site.warnings", { count: warnings.length }),
    promises: t("council.promises", { count: promises.length }),
  });
  fillProblems(partOf(row, "warnings"), warnings);
  partOf(row, "promises").hidden = promises.length === 0;
  for (const promise of promises) {
    const item = copy("promise", promise);
    item.querySelector("button").addEventListener("click", ({ currentTarget }) =>
      attempt(currentTarget, async () => {
        const names = { candidate: promise.name, program: programName(id) };
        if (!(await confirmed(t("council.confirm_lift", names)))) return;
        await post(`${base}/programs/${handle}/lift`, { candidate: promise.id });
        await drawPrograms(base);
      }),
    );
    partOf(row, "promises").querySelector("ul").append(item);
  }
  return row;
}
