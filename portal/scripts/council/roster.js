// Importing a roster, and removing an extra column that it brought.

import { get, post } from "../lib/api.js";
import { actionOf, byId, confirmed, copy, show } from "../lib/dom.js";
import { attempt } from "../lib/problems.js";
import { attributeName, valueName } from "../lib/season.js";
import { personName } from "../lib/text.js";
import { inSentence, t } from "../lib/wording.js";
import { changesFound, offerImport } from "./import-review.js";
import { follow } from "./jobs.js";

const said = (value) => (["yes", "no"].includes(value) ? t(`account.${value}`) : valueName(value));

function changeLine({ details, is_disputed: isDisputed, ...person }) {
  const parts = details.map(({ detail, before, after, is_contact: isContact }) => {
    const isOwn = !isContact && ["name", "email", "phone", "parent_email"].includes(detail);
    const name = isOwn ? t(`account.as_${detail}`) : attributeName(detail);
    const values = { detail: name, before: said(before), after: said(after) };
    const change = t(before === null ? "account.new_detail" : "account.change", values);
    return isOwn && detail === "email" && before ? `${change} (${t("account.revokes")})` : change;
  });
  const what = isDisputed ? t("council.import_disputed") : parts.join("; ");
  return `${inSentence(personName(person))} · ${what}`;
}

export function peopleChanges({ added, changed, counts }) {
  return { lines: { added: added.map(personName), changed: changed.map(changeLine) }, counts };
}

/** `onChange` is called when the summary of all candidates has become stale. */
export async function offerRoster(base, onChange) {
  const path = `${base}/roster`;
  const redraw = () => Promise.all([drawColumns(), onChange()]);

  function columnItem(column) {
    const item = copy("column", { name: column });
    actionOf(item, "remove").addEventListener("click", ({ currentTarget }) =>
      attempt(currentTarget, async () => {
        if (!(await confirmed(t("council.confirm_remove_column", { column })))) return;
        await follow(await post(`${path}/columns/remove`, { column }), "roster-job", redraw);
      }),
    );
    return item;
  }

  async function drawColumns() {
    for (const [kind, names] of Object.entries(await get(`${path}/columns`))) {
      const id = kind.replace("_", "-");
      byId(id).lastElementChild.replaceChildren(...names.map(columnItem));
      show(id, names.length > 0);
    }
  }

  offerImport({
    form: "roster",
    field: "roster-file",
    path,
    template: "roster.xlsx",
    changesOf: (_checked, posted) => changesFound(path, posted, peopleChanges),
    onImported: (job) => {
      byId("roster").querySelector("h2").focus();
      return follow(job, "roster-job", redraw);
    },
  });
  await drawColumns();
}
