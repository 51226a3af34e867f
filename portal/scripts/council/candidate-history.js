// The part of a candidate's card that tells their year: lists, programs, messages and the log.

import { byId, copy, fillFolded, fillList, setText, show } from "../lib/dom.js";
import { formatDay, formatTime, programName } from "../lib/season.js";
import { formatNumber, inLanguage, inSentence, t } from "../lib/wording.js";

const line = (...parts) => parts.filter(Boolean).map(inSentence).join(" · ");

function drawLists({ submission, withdrawn }, { lists }) {
  const receipt = submission && { ...submission.receipt, time: formatTime(submission.receipt.at) };
  const said = [receipt ? t("council.their_receipt", receipt) : t("card.no_list")];
  if (submission?.ranking.length === 0) said.push(t("card.empty_list"));
  if (submission && withdrawn) said.push(t("card.list_does_not_count"));
  setText("candidate-status", said.join(" "));
  fillList(byId("candidate-list"), (submission?.ranking ?? []).map(programName));
  const earlier = lists.filter((own) => own.receipt.code !== receipt?.code);
  const inWords = ({ ranking, receipt: { at, code } }) =>
    line(formatDay(at), code, ranking.map(programName));
  fillFolded("earlier-lists", "card.earlier_lists", earlier.map(inWords));
}

function drawPrograms({ submission, name }, { programs, messages }) {
  const ranking = submission?.ranking ?? [];
  const ids = new Set([...ranking, ...[...programs, ...messages].map(({ program }) => program)]);
  const rows = [...ids].map((id) => {
    const view = programs.find(({ program }) => program === id) ?? { rank: null };
    const told = messages.findLast(({ program, kind }) => program === id && kind !== "notice");
    return copy("view-row", {
      program: programName(id),
      applied: view.applied_at ? t("card.applied") : "–",
      visit: view.visit
        ? t("card.visit", { time: formatDay(view.visit) })
        : view.applied_at && t("card.no_visit"),
      choice: ranking.includes(id) ? formatNumber(ranking.indexOf(id) + 1) : t("card.not_listed"),
      rank: view.rank === null ? t("card.not_ranked") : formatNumber(view.rank),
      promised: view.is_promised && t("card.promised"),
      zero: view.rank === 0 && !view.is_promised && t("card.rank_zero"),
      written:
        view.written && view.written !== name && t("card.written_as", { name: view.written }),
      told: told ? t(`message.${told.kind}`) : "–",
    });
  });
  byId("view-rows").replaceChildren(...rows);
  for (const id of ["views", "views-hint"]) show(id, rows.length > 0);
  show("no-views", rows.length === 0);
}

const answerLines = ({ program, answers }) =>
  answers.map(({ question, answer, remark }) =>
    line(programName(program), question, answer, remark),
  );

function noteLines({ program, notes }) {
  const told = Object.entries(notes).filter(([field]) => !field.startsWith("checkin-"));
  return told.map(([field, { value, by, at }]) => {
    const [kind] = field.split("-");
    const said = ["status", "attendance"].includes(kind)
      ? byId("candidate").dataset[`${kind}_${value}`]
      : value;
    return line(programName(program), `${t(`card.${kind}`)}: ${said}`, by, at && formatDay(at));
  });
}

export function drawHistory(candidate, history) {
  const { messages, programs, log } = history;
  drawLists(candidate, history);
  drawPrograms(candidate, history);
  const message = ({ at, program, kind, line: own, words }) =>
    line(
      formatDay(at),
      programName(program),
      t(`message.${kind}`),
      inLanguage(words?.subject),
      own || inLanguage(words?.text),
    );
  const mail = ({ at, kind, channel, outcome, subject }) =>
    line(
      formatDay(at),
      channel === "text" && t("council.by_text"),
      t(`council.mailed_${kind}`),
      subject,
      t(`council.mail_${outcome}`),
    );
  const entries = (isLook) =>
    log
      .filter((entry) => entry.is_look === isLook)
      .map(({ at, by, text }) => line(formatDay(at), text, by))
      .concat(history.is_whole ? [] : t("card.log_not_whole"));
  fillFolded("program-answers", "card.answers", programs.flatMap(answerLines));
  fillFolded("program-messages", "card.messages", messages.map(message).reverse());
  fillFolded("program-notes", "card.notes", programs.flatMap(noteLines));
  fillFolded("mail-history", "council.mail_history", candidate.mail.map(mail).reverse());
  setText("views-hint", t(history.season.released ? "card.keep_ranks_later" : "card.keep_ranks"));
  fillFolded("own-changes", "card.changes", entries(false));
  fillFolded("own-looks", "card.looks", entries(true));
}
