import { chosenToReplace, drawContested } from "../council/contested.js";
import { offerFacts } from "../council/facts-form.js";
import { offerImport } from "../council/import-review.js";
import { offerMailings } from "../council/mailings.js";
import { sayDone } from "../council/outcomes.js";
import { ProgramCard, standingOf, tagsOf } from "../council/program-card.js";
import { startCouncil } from "../council/shell.js";
import {
  anyOption,
  nameColumn,
  numberColumn,
  offerActions,
  option,
  tagsColumn,
} from "../council/tables.js";
import { get } from "../lib/api.js";
import { byId, show } from "../lib/dom.js";
import { inBackground, onClick } from "../lib/problems.js";
import { formatDay, programName, useSeason, whereIs } from "../lib/season.js";
import { Table } from "../lib/table.js";
import { hasNoDay } from "../lib/visit-day.js";
import { inSentence, t } from "../lib/wording.js";

const FOUND_LATER = ["unsubmitted", "no_days", "unanswered"];

const nameOf = ({ id }) => programName(id);
const table = new Table(byId("program-list"), {
  keyOf: ({ id }) => id,
  nameOf,
  alsoSearched: ({ id, entry, activity }) =>
    [id, ...entry.emails, ...(activity?.colleagues ?? []).map(({ name }) => name)].join(" "),
});

function changesOf({ count, added, changed, contested }) {
  drawContested(contested);
  const named = ({ name }) => inSentence(name);
  const detailName = (detail) => t(`account.as_${detail === "emails" ? "email" : detail}`);
  const changeLine = (program) =>
    `${named(program)}: ${program.details.map(detailName).join(", ")}`;
  const unchanged = count - added.length - changed.length;
  return {
    lines: { added: added.map(named), changed: changed.map(changeLine) },
    counts: { added: added.length, changed: changed.length, unchanged },
  };
}

const isTakingPart = ({ entry, activity }) => activity && !entry.withdrawn;

function layOut(card) {
  const at = ({ submission }) => submission?.receipt.at;
  table.setColumns([
    nameColumn(nameOf, (program) => card.open(program)),
    tagsColumn(t("table.standing"), tagsOf),
    numberColumn(t("table.applicants"), ({ activity }) => activity?.applicants),
    numberColumn(t("table.unanswered"), ({ activity }) => activity?.unanswered || null),
    {
      label: t("table.submitted_at"),
      look: "unbroken",
      text: (own) => at(own) && formatDay(at(own)),
      order: (own) => at(own) && Date.parse(at(own)),
    },
    numberColumn(t("table.seats"), ({ submission }) => submission?.capacity),
    numberColumn(t("table.ranked"), ({ submission }) => submission?.ranked),
    numberColumn(t("table.promises"), ({ promises }) => promises.length || null),
    { label: t("table.place"), look: "unbroken", text: ({ entry }) => whereIs(entry) },
  ]);
  const standing = (key) => option(key, t(`table.${key}`), (own) => standingOf(own) === key);
  const options = [
    anyOption(),
    ...["submitted", "no_report", "withdrawn"].map(standing),
    option("unsubmitted", t("council.unsubmitted"), (own) => own.unsubmitted),
    option("no_days", t("card.no_days"), (own) => isTakingPart(own) && hasNoDay(own.activity)),
    option(
      "unanswered",
      t("card.has_unanswered"),
      (own) => isTakingPart(own) && own.activity.unanswered,
    ),
    option("extended", t("council.group_extended"), (own) => own.is_extended),
    option("unreached", t("council.group_unreached"), (own) => own.mail_failure),
    option("no_address", t("card.no_address"), ({ entry }) => entry.emails.length === 0),
  ];
  table.setFilters([{ label: t("council.group"), options }]);
}

startCouncil(async ({ base, member }) => {
  const asked = new URLSearchParams(location.search);
  const later = {};
  const refresh = async () => {
    const { season, programs } = await get(`${base}/programs`);
    useSeason(season);
    table.isLoading = FOUND_LATER.includes(asked.get("group"));
    for (const program of programs) Object.assign(program, later[program.id]);
    table.reload(programs);
    show("no-programs", programs.length === 0);
    show("program-list", programs.length > 0);
    inBackground(async () => {
      const [counts, activities] = await Promise.all(
        ["unsubmitted", "activity"].map((path) => get(`${base}/programs/${path}`)),
      );
      for (const program of programs) {
        const { id } = program;
        later[id] = { unsubmitted: counts.programs[id], activity: activities.programs[id] };
        Object.assign(program, later[id]);
      }
      table.isLoading = false;
      table.reload(programs.map((program) => ({ ...program })));
      card.update(programs);
    });
    return programs;
  };
  const card = new ProgramCard(base, refresh);
  layOut(card);
  table.filterBy(asked.get("group"));
  offerImport({
    form: "import",
    field: "list-file",
    path: `${base}/programs`,
    template: "programs.xlsx",
    changesOf,
    answers: chosenToReplace,
    onImported: async ({ count, warnings }) => {
      await refresh();
      const kept = warnings.filter(({ code }) => code === "pages_kept");
      sayDone(t("council.programs_imported", { count }), kept);
    },
  });
  onClick("add-program", () => card.open(null));
  offerMailings(base, member, "staff");
  offerActions(table, { base, file: "programs", keyOf: ({ id }) => id, audience: "programs" });
  const wanted = (await refresh()).find(({ id }) => id === asked.get("program"));
  offerFacts(base);
  if (wanted) setTimeout(() => card.open(wanted));
});
