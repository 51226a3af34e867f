import { exportFile, follow } from "../council/jobs.js";
import { chosenColumns, offerColumns } from "../council/list-columns.js";
import { textsInWords } from "../council/mailings.js";
import { peopleChanged, placeName, whenPeopleChange } from "../council/people.js";
import { drawPrograms } from "../council/program-seats.js";
import { Rounds } from "../council/rounds.js";
import { openCandidate, startCouncil } from "../council/shell.js";
import { refreshSummary } from "../council/summary.js";
import {
  anyOption,
  loadTable,
  nameColumn,
  offerActions,
  option,
  tagsColumn,
} from "../council/tables.js";
import { get, post } from "../lib/api.js";
import { byId, confirmed, copy, fillFigures, setText, show } from "../lib/dom.js";
import { attempt, inBackground, onClick } from "../lib/problems.js";
import { formatDay, formatTime, programName, useSeason } from "../lib/season.js";
import { Table } from "../lib/table.js";
import { formatNumber, t } from "../lib/wording.js";

const GROUPS = [
  "placed",
  "confirmed",
  "unconfirmed",
  "overdue",
  "waiting",
  "unplaced",
  "changed",
  "all",
];
const TONES = { confirmed: "good", overdue: "late" };

const nameOf = ({ name, id }) => name ?? id;
const table = new Table(byId("people"), {
  keyOf: ({ handle }) => handle,
  nameOf,
  keepsOrder: true,
});
let context;
let settings;
let found;

function layOut(programs) {
  const statusTag = ({ status }) => [
    status && [t(`placements.${status}`), TONES[status] ?? "warning"],
  ];
  table.setColumns([
    nameColumn(nameOf, ({ handle }) => openCandidate(handle)),
    { label: t("table.id"), text: ({ id }) => id },
    { label: t("table.seat"), look: "unbroken", text: ({ seat }) => placeName(seat) },
    tagsColumn(t("placements.status"), statusTag),
    {
      label: t("card.confirm_by"),
      look: "unbroken",
      text: ({ confirm_by: due }) => due && formatDay(due),
      order: (own) => own.confirm_by,
    },
    { label: t("placements.how"), text: ({ how }) => how && t(`placements.how_${how}`) },
    { label: t("council.waits_for"), text: (own) => own.waits_for.map(programName).join(", ") },
  ]);
  const inGroup = (key) =>
    option(key, t(`council.seats_${key}`), ({ groups }) => groups.includes(key));
  const byProgram = (label, fits) => ({
    label,
    options: [
      anyOption(),
      ...programs.map(({ id }) =>
        option(`${label} ${id}`, programName(id), (own) => fits(own, id)),
      ),
    ],
  });
  table.setFilters([
    { label: t("council.seats_group"), options: GROUPS.map(inGroup) },
    byProgram(t("table.seat"), ({ seat }, id) => seat === id),
    byProgram(t("council.waits_for"), (own, id) => own.waits_for.includes(id)),
  ]);
  table.isLoading = true;
  table.filterBy(new URLSearchParams(location.search).get("group"));
}

/** Those who are ticked, or else all that the table shows, if every one of them is overdue. */
function toLapse() {
  const rows = table.selected.length ? table.selected : table.listed;
  const isOverdue = ({ status }) => status === "overdue";
  return !table.isLoading && rows.every(isOverdue) ? rows.map(({ handle }) => handle) : [];
}

function drawLapsing() {
  const count = toLapse().length;
  show("lapsing", count > 0);
  setText("lapsing-text", t("council.would_lapse", { count }));
  setText("lapse", t("council.lapse", { count }));
}

function drawSurvey(totals) {
  const questions = Object.entries(totals).map(([question, answers]) => {
    const block = copy("question", { question });
    const total = ([answer, count]) => copy("total", { answer, count: formatNumber(count) });
    block.querySelector("dl").append(...Object.entries(answers).map(total));
    return block;
  });
  byId("survey-totals").replaceChildren(...questions);
  show("survey-empty", questions.length === 0);
  show("survey", settings.survey || questions.length > 0);
}

async function search() {
  const ask = (skip, size) =>
    post(`${context.base}/placements/search`, { group: "all", skip, page_size: size });
  found = await loadTable(table, "people", ask);
  const { at, counts, programs } = found;
  const free = programs.reduce((sum, program) => sum + program.free, 0);
  // Before the first summary there is nothing to count, which must not look like nobody.
  if (at) fillFigures(byId("counts"), { ...counts, free });
  setText("as-of", at ? t("council.answers_as_of", { time: formatTime(at) }) : "");
  show("remind", context.member.can_mail && settings.confirm_by && counts.unconfirmed > 0);
  show("see-overdue", counts.overdue > 0);
  if (at) drawPrograms(context.base, programs, settings, search);
  drawSurvey(found.survey);
}

const refresh = () => refreshSummary(context.base, "summary-job", search, "placements");

function describeSettings() {
  const { confirm_by: due, waiting_lists: hasLists } = settings;
  const date = due
    ? t("council.confirm_date", { date: formatTime(due) })
    : t("council.no_confirm_date");
  setText("confirm-date", date);
  for (const group of ["confirmed", "unconfirmed"]) show(`count-${group}`, due || hasLists);
  show("count-overdue", due);
  show("count-waiting", hasLists);
}

function listen({ base }) {
  byId("people").addEventListener("draw", drawLapsing);
  offerActions(table, { base, keyOf: ({ handle }) => handle, audience: "candidates" });
  whenPeopleChange(refresh);
  onClick("refresh", refresh);
  onClick("see-overdue", () => {
    table.select([]);
    table.filterBy("overdue");
    byId("people-heading").focus();
  });
  onClick("lapse", async () => {
    const candidates = toLapse();
    if (!(await confirmed(t("council.confirm_lapse", { count: candidates.length })))) return;
    await follow(
      await post(`${base}/placements/lapse`, { candidates }),
      "lapse-job",
      peopleChanged,
    );
  });
  onClick("remind", async () => {
    const asked = { audience: "placed", letter: "confirm" };
    const texts = textsInWords(await post(`${base}/announcements/audience`, asked));
    const question = t("council.confirm_remind_seats", { count: found.counts.unconfirmed });
    if (!(await confirmed(`${question} ${texts}`))) return;
    await follow(await post(`${base}/placements/notices`, { notice: "confirm" }), "notices-job");
  });
  for (const button of document.querySelectorAll("[data-file]")) {
    const asked = () => ({
      file: button.dataset.file,
      program: byId("list-of").value,
      attributes: chosenColumns(),
    });
    button.addEventListener("click", () =>
      attempt(button, () => exportFile(base, asked(), "file-job")),
    );
  }
}

startCouncil(async (given) => {
  context = given;
  const state = await get(`${context.base}/rounds`);
  const { season } = state;
  settings = season.settings;
  useSeason(season);
  show("not-released", !season.released);
  show("after-release", season.released);
  if (!season.released) return;
  const searched = search();
  const options = season.programs.map(({ id }) => new Option(programName(id), id));
  byId("list-of").append(new Option(t("council.any_program"), ""), ...options);
  inBackground(() => offerColumns(context.base, byId("list-of")));
  layOut(season.programs);
  new Rounds(context.base, context.member.can_mail, peopleChanged, () => found.counts.waiting).draw(
    state,
  );
  describeSettings();
  listen(context);
  await searched;
  setTimeout(peopleChanged, 300);
});
