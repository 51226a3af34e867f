// Ranks from the team's scores.

import { meanScore, numberIn } from "./fields.js";

const OUT = ["unsuitable", "dropped_out"];

/** The best mean score gets rank 1, and equal means share a rank. Rank 0 is left as it is. */
export function ranksFromScores(workspace) {
  const open = workspace.people.filter(
    ({ id, isRemoved }) => !isRemoved && numberIn(workspace.value(id, "rank")) !== 0,
  );
  const isOut = ({ id }) => OUT.includes(workspace.value(id, "status"));
  const scored = open
    .filter((person) => !isOut(person))
    .map(({ id }) => ({ id, mean: meanScore(workspace, id) }))
    .filter(({ mean }) => mean !== null)
    .sort((a, b) => b.mean - a.mean);
  const means = [...new Set(scored.map(({ mean }) => mean))];
  return [
    ...scored.map(({ id, mean }) => ({
      row: id,
      field: "rank",
      value: String(means.indexOf(mean) + 1),
    })),
    ...open.filter(isOut).map(({ id }) => ({ row: id, field: "rank", value: null })),
  ];
}
