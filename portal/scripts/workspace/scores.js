// Ranks from the team's scores.

import { t } from "../lib/wording.js";
import { nameOf } from "./columns.js";
import { authorName, isNumber, isOut, meanScore, numberIn, writtenOn } from "./fields.js";

const FAR = 3;

/** So that a mistyped score can be seen before it becomes a rank. */
function because(workspace, id) {
  const scores = writtenOn(workspace, id, "score").map(({ value }) => value);
  return t("editor.by_scores", { scores: scores.join(" · ") });
}

/** A sentence for each score that no mean includes, or that seems to be on another scale. */
export function doubtfulScores(workspace) {
  const scores = workspace.people
    .filter(({ isRemoved }) => !isRemoved)
    .flatMap((person) =>
      writtenOn(workspace, person.id, "score").map((own) => ({ ...own, who: nameOf(person) })),
    );
  const numbers = scores.map(({ value }) => numberIn(value)).filter(Boolean);
  const usual = numbers.sort((a, b) => a - b)[Math.floor(numbers.length * 0.75)];
  return scores.flatMap(({ who, author, value }) => {
    const doubt = isNumber(value) ? numberIn(value) > FAR * usual && "odd" : "uncounted";
    return doubt ? t(`editor.${doubt}_score`, { who, name: authorName(author), value }) : [];
  });
}

/** The best mean score gets rank 1, and equal means share a rank. Rank 0 is left as it is. */
export function ranksFromScores(workspace) {
  const open = workspace.people.filter(
    ({ id, isRemoved }) => !isRemoved && numberIn(workspace.value(id, "rank")) !== 0,
  );
  const isDropped = ({ id, told }) => told === "declined" || isOut(workspace, id);
  const scored = open
    .filter((person) => !isDropped(person))
    .map(({ id }) => ({ id, mean: meanScore(workspace, id) }))
    .filter(({ mean }) => mean !== null)
    .sort((a, b) => b.mean - a.mean);
  const means = [...new Set(scored.map(({ mean }) => mean))];
  return [
    ...scored.map(({ id, mean }) => ({
      row: id,
      field: "rank",
      value: String(means.indexOf(mean) + 1),
      why: because(workspace, id),
    })),
    ...open.filter(isDropped).map(({ id }) => ({ row: id, field: "rank", value: null })),
  ];
}
