// Erasing one person, after saying what that will touch.

import { get, post } from "../lib/api.js";
import { byId, confirmed } from "../lib/dom.js";
import { programName } from "../lib/season.js";
import { personName } from "../lib/text.js";
import { t } from "../lib/wording.js";
import { dropDrafts } from "./drafts.js";
import { closeDrawer } from "./drawer.js";
import { follow } from "./jobs.js";
import { sayDone } from "./outcomes.js";
import { peopleChanged } from "./people.js";

function consequences({ reports, seat }) {
  const named = ({ program: id, is_promised: isPromised }) =>
    isPromised ? t("council.erasure_promise", { program: programName(id) }) : programName(id);
  const programs = reports.map(named);
  return [
    reports.length ? t("council.erasure_reports", { programs }) : t("council.erasure_no_reports"),
    seat ? t("council.erasure_seat", { program: programName(seat) }) : "",
  ];
}

export async function erase(base, person) {
  const path = `${base}/candidates/${person.handle}`;
  const question = t("council.confirm_erase", { name: personName(person) });
  if (!(await confirmed([question, ...consequences(await get(`${path}/erasure`))].join(" "))))
    return;
  const job = await post(`${path}/erase`);
  dropDrafts(byId("candidate"));
  closeDrawer(byId("candidate"));
  await follow(job, "page-job", ({ problems }) => {
    byId("page-job").replaceChildren();
    sayDone([t("council.done_forget"), ...problems.map(({ message }) => message)].join(" "));
    peopleChanged();
  });
}
