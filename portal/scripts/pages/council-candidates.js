import { callsFilter, lastCallColumn } from "../council/calls.js";
import { Doubts } from "../council/doubts.js";
import { dropDrafts, keepDraft } from "../council/drafts.js";
import { atFields } from "../council/fields.js";
import { exportFile } from "../council/jobs.js";
import { offerMailings } from "../council/mailings.js";
import { describe, peopleChanged, whenCallsChange, whenPeopleChange } from "../council/people.js";
import { explainRisk, riskFilter, riskTag } from "../council/risk.js";
import { offerRoster } from "../council/roster.js";
import { openCandidate, startCouncil } from "../council/shell.js";
import { refreshSummary } from "../council/summary.js";
import {
  anyOption,
  loadTable,
  nameColumn,
  numberColumn,
  offerActions,
  option,
  standingTag,
  tagsColumn,
} from "../council/tables.js";
import { get, post } from "../lib/api.js";
import { byId, fillFigures, fillFolded, setText, show } from "../lib/dom.js";
import { inBackground, onClick, onSubmit } from "../lib/problems.js";
import { attributeName, formatDay, useSeason, valueName } from "../lib/season.js";
import { Table } from "../lib/table.js";
import { t } from "../lib/wording.js";

const GROUPS = ["submitted", "missing", "ranked_missing", "unreached", "withdrawn", "extended"];
const SHOWN = ["school", "city"];
const FILTERED = ["gender", "region"];

const nameOf = ({ name, id }) => name ?? id;
const table = new Table(byId("people"), {
  keyOf: ({ handle }) => handle,
  nameOf,
  keepsOrder: true,
  alsoSearched: ({ attributes, phones, claimants }) =>
    [
      ...Object.values(attributes),
      ...phones,
      ...claimants.flatMap((own) => [own.name, own.email, ...own.phones]),
    ].join(" "),
});

function columnsOf(attributes, isFull) {
  const tags = ({ groups, mail_failure: failure, claimants, risks }) => [
    standingTag(groups[1]),
    riskTag(risks),
    failure && [t("council.group_unreached"), "late"],
    groups.includes("extended") && [t("council.group_extended"), "good"],
    ...claimants.map(({ name, id }) => [t("card.claimed_by", { name: name ?? id }), "late"]),
  ];
  const attribute = (name) => ({
    label: attributeName(name),
    look: "unbroken",
    text: (row) => row.attributes[name],
  });
  return [
    nameColumn(nameOf, ({ handle }) => openCandidate(handle)),
    { label: t("table.id"), look: "unbroken", text: ({ id }) => id },
    tagsColumn(t("table.standing"), tags),
    numberColumn(t("table.choices"), ({ choices }) => choices),
    isFull && numberColumn(t("table.ranked_by"), (row) => row.ranked_by),
    lastCallColumn(),
    ...SHOWN.filter((name) => attributes.includes(name)).map(attribute),
    isFull && { label: t("table.phone"), look: "unbroken", text: ({ phones }) => phones[0] },
    isFull && { label: t("table.email"), text: ({ email }) => email },
  ].filter(Boolean);
}

/** The server's `counts` name the groups that this member may see. */
function filtersOf(people, { counts, risk }, isFull) {
  const groups = GROUPS.filter((group) => !counts || group in counts);
  const inGroup = (group) =>
    option(group, t(`council.group_${group}`), (row) => row.groups.includes(group));
  const byAttribute = (name) => {
    const values = [...new Set(people.map(({ attributes }) => attributes[name]))].filter(
      (value) => typeof value === "string",
    );
    const own = (value) =>
      option(`${name} ${value}`, valueName(value), ({ attributes }) => attributes[name] === value);
    return { label: attributeName(name), options: [anyOption(), ...values.sort().map(own)] };
  };
  return [
    { label: t("council.group"), options: [anyOption(), ...groups.map(inGroup)] },
    callsFilter(),
    ...(isFull ? FILTERED.map(byAttribute) : []),
    // Last, so that the others keep their choices when it comes or goes.
    ...(risk ? [riskFilter(risk)] : []),
  ];
}

function offerAdding(base) {
  byId("to-adding").addEventListener("click", () => byId("adding").setAttribute("open", ""));
  keepDraft(byId("add"), `${base}/candidates`);
  onSubmit("add", async () => {
    const [id, name, email] = ["id", "name", "email"].map((field) => byId(`new-${field}`).value);
    const asked = { id, name, email, other_id: byId("new-id-other").checked };
    const added = await post(`${base}/candidates`, asked).catch(atFields("new-"));
    byId("add").reset();
    dropDrafts(byId("add"));
    peopleChanged();
    await openCandidate(added.handle);
  });
}

startCouncil(async ({ base, member, isFull }) => {
  let latest = {};
  const settings = get(`${base}/settings`).then(({ season, attributes }) => {
    useSeason(season);
    show("new-id-other-field", season.settings.israeli_ids);
    table.setColumns(columnsOf(attributes, isFull));
    table.setFilters(filtersOf([], latest, isFull));
    table.filterBy(new URLSearchParams(location.search).get("group"));
  });
  const ask = async (skip, size) => {
    const asked = post(`${base}/candidates/search`, { skip, page_size: size });
    [latest] = await Promise.all([asked, settings]);
    // The help desk cannot ask for the first summary, so its table must not wait for one.
    return isFull ? latest : { ...latest, at: undefined };
  };
  const draw = async () => {
    const found = await loadTable(table, "people", ask, (people) =>
      table.setFilters(filtersOf(people, latest, isFull)),
    );
    if (table.isLoading) table.setFilters(filtersOf([], found, isFull));
    explainRisk(found.risk);
    // Before the first summary there is nothing to count, which must not look like nobody.
    if (found.at !== null) fillFigures(byId("counts"), { ranked_missing: 0, ...found.counts });
    setText("as-of", found.at ? t("council.as_of", { time: formatDay(found.at) }) : "");
    fillFolded("strangers", "council.strangers", found.strangers);
    fillFolded("unconfirmed", "council.unconfirmed", found.unconfirmed.map(describe));
  };
  table.isLoading = true;
  for (const button of byId("counts").children)
    button.addEventListener("click", () => table.filterBy(button.dataset.group));
  whenCallsChange(draw);
  if (!isFull) return draw();
  const doubts = new Doubts(base);
  const refresh = () =>
    refreshSummary(base, "readiness-job", () =>
      Promise.all([draw(), doubts.drawDisputes(), doubts.drawDoubts()]),
    );
  offerActions(table, {
    base,
    file: "candidates",
    keyOf: ({ handle }) => handle,
    audience: "candidates",
  });
  byId("at-risk").addEventListener("click", () => table.filterBy("at_risk"));
  offerAdding(base);
  offerMailings(base, member, "candidates");
  onClick("refresh", refresh);
  for (const name of ["links", "phones"])
    onClick(`export-${name}`, () => exportFile(base, { file: `${name}.csv` }, "links-job"));
  whenPeopleChange(refresh);
  await Promise.all([draw(), doubts.drawDisputes(), offerRoster(base, peopleChanged)]);
  const wanted = new URLSearchParams(location.search).get("show");
  if (["doubts", "duplicates"].includes(wanted)) await doubts.drawDoubts();
  setTimeout(() => {
    byId(wanted)?.setAttribute("open", "");
    byId(wanted)?.scrollIntoView({ block: "center" });
  });
  setTimeout(() => inBackground(refresh), 300);
});
