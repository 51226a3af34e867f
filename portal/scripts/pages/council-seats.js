import { exportFile, follow, watch } from "../council/jobs.js";
import { drawPrograms } from "../council/program-seats.js";
import { Rounds } from "../council/rounds.js";
import { SeatCard } from "../council/seat-card.js";
import { pager, placeName, startCouncil } from "../council/shell.js";
import { get, post } from "../lib/api.js";
import { byId, confirmed, copy, fillFigures, setText, show } from "../lib/dom.js";
import { attempt, onClick, onSubmit } from "../lib/problems.js";
import { formatTime, programName, useSeason } from "../lib/season.js";
import { showStatus } from "../lib/seats.js";
import { formatNumber, t } from "../lib/wording.js";

let context;
let settings;
let card;
let found;
let search;

function personRow(person) {
  const { handle, id, name, seat, how, waits_for: awaited } = person;
  const row = copy("person-row", {
    id,
    name: name ?? id,
    seat: placeName(seat),
    how: how && t(`placements.how_${how}`),
    waits: awaited.map(programName).join(", "),
  });
  showStatus(row, person);
  const button = row.querySelector("button");
  button.addEventListener("click", () => attempt(button, () => card.open(handle)));
  return row;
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

async function load(skip) {
  const asked = {
    text: byId("text").value,
    group: byId("group").value,
    program: byId("where").value,
  };
  found = await post(`${context.base}/placements/search`, { ...asked, skip });
  const { at, counts, people, overdue, programs } = found;
  const free = programs.reduce((sum, program) => sum + program.free, 0);
  // Before the first summary there is nothing to count, which must not look like nobody.
  if (at) fillFigures(byId("counts"), { ...counts, free });
  show("showing", at);
  setText("as-of", at ? t("council.answers_as_of", { time: formatTime(at) }) : "");
  show("remind", context.member.can_mail && settings.confirm_by && counts.unconfirmed > 0);
  show("see-overdue", counts.overdue > 0);
  show("lapsing", asked.group === "overdue" && overdue.length > 0);
  setText("lapsing-text", t("council.would_lapse", { count: overdue.length }));
  setText("lapse", t("council.lapse", { count: overdue.length }));
  byId("people").replaceChildren(...people.map(personRow));
  show("people-table", people.length > 0);
  drawPrograms(context.base, programs, settings, search);
  drawSurvey(found.survey);
  return found;
}

async function refresh() {
  watch(await post(`${context.base}/placements`), "summary-job", async () => {
    await search();
    byId("summary-job").replaceChildren();
  });
}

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
  onSubmit("search", search);
  for (const id of ["group", "where"]) {
    byId(id).addEventListener("change", ({ target }) => attempt(target, search));
  }
  onClick("refresh", refresh);
  onClick("see-overdue", async () => {
    byId("search").reset();
    byId("group").value = "overdue";
    await search();
    byId("people-heading").focus();
  });
  onClick("lapse", async () => {
    const candidates = found.overdue;
    if (!(await confirmed(t("council.confirm_lapse", { count: candidates.length })))) return;
    await follow(await post(`${base}/placements/lapse`, { candidates }), "lapse-job", refresh);
  });
  onClick("remind", async () => {
    if (!(await confirmed(t("council.confirm_remind_seats", { count: found.counts.unconfirmed }))))
      return;
    await follow(await post(`${base}/placements/notices`, { notice: "confirm" }), "notices-job");
  });
  for (const button of document.querySelectorAll("[data-file]")) {
    const asked = () => ({ file: button.dataset.file, program: byId("list-of").value });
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
  const firsts = {
    where: "council.any_program",
    "list-of": "council.any_program",
    "place-at": "council.choose_program",
  };
  for (const [id, first] of Object.entries(firsts)) {
    const programs = season.programs.map(
      (program) => new Option(programName(program.id), program.id),
    );
    byId(id).append(new Option(t(first), ""), ...programs);
  }
  search = pager(load);
  card = new SeatCard(context.base, settings, refresh);
  new Rounds(context.base, context.member.can_mail, refresh, () => found.counts.waiting).draw(
    state,
  );
  describeSettings();
  listen(context);
  await search();
  await refresh();
});
