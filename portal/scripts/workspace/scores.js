// Ranks from the team's scores.

import { t } from "../lib/wording.js";
import { isOut, meanScore, numberIn, writtenOn } from "./fields.js";

/** So that a mistyped score can be seen before it becomes a rank. */
function because(workspace, id) {
  const scores = writtenOn(workspace, id, "score").map(({ value }) => value);
  return t("editor.by_scores", { scores: scores.join(" · ") });
}

/** The best mean score gets rank 1, and equal means share a rank. Rank 0 is left as it is. */
export function ranksFromScores(workspace) {
  const open = workspace.people.filter(
    ({ id, isRemoved }) => !isRemoved && numberIn(workspace.value(id, "rank")) !== 0,
  );
  const scored = open
    .filter(({ id }) => !isOut(workspace, id))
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
    ...open
      .filter(({ id }) => isOut(workspace, id))
      .map(({ id }) => ({ row: id, field: "rank", value: null })),
  ];
}
