import { fillText, readText } from "../council/fields.js";
import { offerImport } from "../council/import-review.js";
import { programRow } from "../council/programs.js";
import { offerMailings, sayDone, startCouncil } from "../council/shell.js";
import { get, post } from "../lib/api.js";
import { byId, setText, show, slotOf } from "../lib/dom.js";
import { attempt, fieldFailure, onClick, onSubmit } from "../lib/problems.js";
import { listingOf, useSeason } from "../lib/season.js";
import { t } from "../lib/wording.js";

const TEXTS = ["name", "institution", "place", "description"];

/** With no entry, the form adds a program. */
function fillForm(entry) {
  setText("form-heading", t(entry ? "council.edit_program" : "council.add_program"));
  Object.assign(byId("program-id"), { value: entry?.id ?? "", readOnly: Boolean(entry) });
  for (const name of TEXTS) fillText(name, entry?.[name]);
  byId("link").value = entry?.link ?? "";
  byId("emails").value = entry?.emails.join(", ") ?? "";
  byId("withdrawn").checked = entry?.withdrawn ?? false;
  if (entry) byId("form-heading").focus();
}

function readForm() {
  const id = byId("program-id").value.trim();
  const link = byId("link").value.trim();
  if (!id || (listingOf(id) && !byId("program-id").readOnly)) {
    throw fieldFailure("program-id", t("council.needs_program_id"));
  }
  if (!readText("name")) throw fieldFailure("name-he", t("council.needs_name"));
  return {
    id,
    ...Object.fromEntries(TEXTS.map((name) => [name, readText(name)])),
    link: link ? link.replace(/^(?!https?:\/\/)/, "https://") : null,
    emails: byId("emails")
      .value.split(/[\s,;]+/)
      .filter(Boolean),
    withdrawn: byId("withdrawn").checked,
  };
}

function changesOf({ count, added, changed }) {
  const named = ({ name }) => t("site.isolated", { text: name });
  const detailName = (detail) => t(`account.as_${detail === "emails" ? "email" : detail}`);
  const changeLine = (program) =>
    `${named(program)}: ${program.details.map(detailName).join(", ")}`;
  const unchanged = count - added.length - changed.length;
  return {
    lines: { added: added.map(named), changed: changed.map(changeLine) },
    counts: { added: added.length, changed: changed.length, unchanged },
  };
}

startCouncil(async ({ base, member }) => {
  const refresh = async () => {
    const { season, programs } = await get(`${base}/programs`);
    useSeason(season);
    const rows = programs.map((program) => programRow(base, program, { refresh, edit: fillForm }));
    byId("program-list").replaceChildren(...rows);
    show("no-programs", programs.length === 0);
    attempt(byId("program-list"), async () => {
      const counts = (await get(`${base}/programs/unsubmitted`)).programs;
      programs.forEach(({ id }, at) => {
        slotOf(rows[at], "unsubmitted").textContent = t("council.unsubmitted");
        slotOf(rows[at], "unsubmitted").hidden = !counts[id];
      });
    });
  };
  onSubmit("program-form", async () => {
    const { warnings } = await post(`${base}/programs`, { programs: [readForm()] });
    fillForm(null);
    await refresh();
    sayDone([t("council.saved"), ...warnings.map((warning) => warning.message)].join(" "));
  });
  offerImport({
    form: "import",
    field: "list-file",
    path: `${base}/programs`,
    template: "programs.xlsx",
    changesOf,
    onImported: async ({ count }) => {
      await refresh();
      sayDone(t("council.programs_imported", { count }));
    },
  });
  onClick("clear", () => fillForm(null));
  offerMailings(base, member, "staff");
  fillForm(null);
  await refresh();
});
