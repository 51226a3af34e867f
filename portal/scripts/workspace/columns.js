// The columns and the filters of the workspace's table.

import { byId, copy, fillSlots } from "../lib/dom.js";
import { formatVisit, timeFormat, valueName } from "../lib/season.js";
import { formatNumber, t } from "../lib/wording.js";
import { AS_TICK, isNarrow, refresh, tie } from "./controls.js";
import { CHOICES, isNumber, meanScore, numberIn, writtenOn } from "./fields.js";
import { rosterOf } from "./roster.js";

const SHORT_DAY = { day: "numeric", month: "short" };

export const nameOf = ({ name, id }) => name || id;
export const rankFieldOf = ({ key }) => `row-rank-${encodeURIComponent(key)}`;

const labelled = (input, field, person) =>
  Object.assign(input, { ariaLabel: t("editor.cell", { field, who: nameOf(person) }) });

const AS_MEMBERSHIP = {
  read: ({ value }) => (value === t("editor.none") ? false : value || null),
  write: (input, value) => {
    const words = { true: t("editor.yes"), false: t("editor.none") };
    input.value = typeof value === "boolean" ? words[value] : valueName(value ?? "");
  },
};

function choiceControl(workspace, person, field) {
  const select = copy("choice-control");
  const options = CHOICES[field].map((key) => new Option(t(`editor.${field}_${key}`), key));
  select.append(new Option(t(`editor.${field}_none`), ""), ...options);
  return labelled(tie(select, workspace, person.id, field), t(`editor.${field}`), person);
}

function choiceColumn(workspace, field) {
  const value = ({ id }) => workspace.value(id, field);
  return {
    label: t(`editor.${field}`),
    text: (person) => value(person) && t(`editor.${field}_${value(person)}`),
    make: (person) => choiceControl(workspace, person, field),
    fill: refresh,
  };
}

function numberColumn(workspace, field, label) {
  return {
    label,
    look: "short",
    text: () => "",
    order: ({ id }) => numberIn(workspace.value(id, field)),
    make: (person) => tie(copy("number-control"), workspace, person.id, field),
    fill: (input, person) => {
      refresh(labelled(input, label, person));
      // On a phone the headings scroll away, and a score could be typed as a rank.
      input.placeholder = isNarrow() ? t(field === "rank" ? "editor.rank" : "editor.score") : "";
      const isBarred = field === "rank" && input.value.trim() === "-";
      const isValid = isBarred || isNumber(input.value);
      input.ariaInvalid = !isValid;
      input.parentElement.dataset.fault = isValid ? "" : t("editor.not_a_number");
      if (field === "rank") input.id = rankFieldOf(person);
    },
  };
}

function populationColumn(workspace, { key, kind, name, field, attribute, question }) {
  const label = name || t("site.population");
  const answered = ({ applicant }) =>
    workspace.contents.answers.find((own) => own.can_fill && own.id === question)?.memberships[
      applicant?.id
    ];
  const fromRoster = (person) => answered(person) ?? rosterOf(person)?.attributes[attribute];
  // A tick that says what the answer says is left to follow the answer.
  const asTick = (id) => ({
    read: ({ checked }) => (checked === (answered(workspace.person(id)) === true) ? null : checked),
    write: (input, value) => AS_TICK.write(input, value ?? answered(workspace.person(id) ?? {})),
  });
  const said = (person) => workspace.value(person.id, field) ?? fromRoster(person);
  return {
    label,
    text: (person) => (said(person) === true ? label : valueName(said(person) || "")),
    make: ({ id }) => {
      const box = copy(kind === "binary" ? "binary-control" : "value-control");
      const input = box.querySelector("input");
      tie(input, workspace, id, field, kind === "binary" ? asTick(id) : AS_MEMBERSHIP);
      if (kind !== "binary") input.setAttribute("list", `values-${key}`);
      return box;
    },
    fill: (box, person) => {
      const input = labelled(box.querySelector("input"), label, person);
      refresh(input);
      // An empty cell takes the answer, or the roster's value.
      const usual = fromRoster(person);
      if (kind !== "binary")
        input.placeholder = usual === true ? t("editor.yes") : valueName(usual || "");
    },
  };
}

function nameColumn(openCard) {
  return {
    label: t("site.person_name"),
    text: ({ name, id }) => `${name} ${id}`.trim(),
    make: ({ id }) => {
      const box = copy("person-cell");
      box.querySelector("button").addEventListener("click", () => openCard(id));
      return box;
    },
    fill: (box, person) => {
      const { name, id, applicant, isPromised, isMisnamed, isRemoved, hasLeft } = person;
      const unmatched = isMisnamed
        ? t("editor.applied_as", { name: applicant.name })
        : rosterOf(person) === null && t("editor.unmatched");
      const tags = {
        promised: isPromised && t("editor.promised"),
        removed: isRemoved ? t("editor.removed") : hasLeft && t("editor.no_longer_applying"),
      };
      fillSlots(box, { name: nameOf(person), id: name && id, unmatched, ...tags });
    },
  };
}

function notesColumn(workspace, openCard) {
  const notes = ({ id }) => writtenOn(workspace, id, "note").map(({ value }) => value);
  return {
    label: t("editor.notes"),
    text: (person) => notes(person).join(" "),
    make: ({ id }) => {
      const button = copy("notes-cell");
      button.addEventListener("click", () => openCard(id, "own-note"));
      return button;
    },
    fill: (button, person) => {
      button.firstElementChild.textContent = notes(person).join(" · ") || t("editor.add_note");
      button.classList.toggle("muted", notes(person).length === 0);
    },
  };
}

export function columnsOf(workspace, populations, answers, openCard) {
  const { days } = workspace.contents;
  const visit = ({ applicant }) => days.find(({ id }) => id === applicant?.day)?.starts_at;
  const mean = ({ id }) => meanScore(workspace, id);
  const visitColumn = {
    label: t("visits.visit_column"),
    look: "unbroken",
    text: (person) => visit(person) && timeFormat(SHORT_DAY).format(new Date(visit(person))),
    order: (person) => visit(person) && Date.parse(visit(person)),
  };
  return [
    nameColumn(openCard),
    numberColumn(workspace, "rank", t("editor.rank")),
    ...answers,
    numberColumn(workspace, workspace.own("score"), t("editor.own_score")),
    {
      label: t("editor.mean_score"),
      text: (person) => (mean(person) !== null ? formatNumber(mean(person)) : ""),
      order: (person) => (mean(person) === null ? null : -mean(person)),
    },
    choiceColumn(workspace, "status"),
    choiceColumn(workspace, "attendance"),
    notesColumn(workspace, openCard),
    {
      label: t("editor.last_message"),
      look: "unbroken",
      text: ({ told }) => t(told ? `message.${told}` : "editor.no_answer"),
    },
    ...(days.length ? [visitColumn] : []),
    ...populations.map((population) => populationColumn(workspace, population)),
  ];
}

export function filtersOf(workspace) {
  const option = (key, label, fits) => ({ key, label, fits });
  const any = option("", t("editor.any"));
  const present = (key, fits) =>
    option(key, t(`editor.who_${key}`), (person) => !person.isRemoved && fits(person));
  const isRanked = ({ id }) => workspace.value(id, "rank") !== null;
  const byChoice = (field) => ({
    label: t(`editor.${field}`),
    options: [
      any,
      ...["none", ...CHOICES[field]].map((key) =>
        option(
          key,
          t(`editor.${field}_${key}`),
          ({ id }) => (workspace.value(id, field) ?? "none") === key,
        ),
      ),
    ],
  });
  const days = workspace.contents.days.filter((day) => !day.is_cancelled);
  const onDay = (day) =>
    option(day.id, formatVisit(day), ({ applicant }) => applicant?.day === day.id);
  const kinds = ["suitable", "reserved", "declined"];
  const told = (kind) =>
    option(`told_${kind}`, t(`message.${kind}`), (person) => person.told === kind);
  return [
    {
      label: t("editor.who"),
      options: [
        present("all", () => true),
        present("applied", ({ applicant }) => applicant),
        present("ranked", isRanked),
        present("unranked", (person) => !isRanked(person)),
        present("unscored", ({ id }) => workspace.value(id, workspace.own("score")) === null),
        option("removed", t("editor.who_removed"), ({ isRemoved }) => isRemoved),
      ],
    },
    byChoice("status"),
    byChoice("attendance"),
    {
      label: t("editor.last_message"),
      options: [
        any,
        option("no_answer", t("editor.no_answer"), ({ told }) => !told),
        ...kinds.map(told),
      ],
    },
    ...(days.length
      ? [{ label: t("visits.visit_column"), options: [any, ...days.map(onDay)] }]
      : []),
  ];
}

/** Offer the values already in use, so that one school is not typed in two ways. */
export function suggestValues(workspace, populations, people) {
  const lists = populations.map(({ key, field, attribute }) => {
    const used = people.flatMap((person) => [
      workspace.value(person.id, field),
      rosterOf(person)?.attributes[attribute],
    ]);
    const values = new Set(used.filter((value) => typeof value === "string" && value));
    const options = [...values].map(valueName).sort();
    if (attribute) options.push(t("editor.none"));
    const list = Object.assign(copy("value-list"), { id: `values-${key}` });
    list.append(...options.map((value) => new Option("", value)));
    return list;
  });
  byId("suggestions").replaceChildren(...lists);
}
