// What may be wrong with a list, from what its owner already knows: never from a program's report.

import { programName } from "../lib/season.js";
import { t } from "../lib/wording.js";

/** `messages` come newest first. A promise holds until it is lifted, whatever else is said. */
export function lastMessages(messages) {
  const told = new Map();
  for (const { program, kind } of [...messages].reverse()) {
    if (kind !== "suitable" || told.get(program) !== "reserved") told.set(program, kind);
  }
  return told;
}

export function warningsAbout(ranking, { season, met, told }) {
  const gone = new Set(season.programs.filter((own) => own.withdrawn).map(({ id }) => id));
  const about = (key, ids) => ids.map((id) => t(key, { name: programName(id) }));
  const declined = ranking.filter((id) => told.get(id) === "declined");
  const inPlay = ranking.filter((id) => !gone.has(id) && !declined.includes(id));
  const isMissing = (id) => told.get(id) === "reserved" && !ranking.includes(id) && !gone.has(id);
  // Where the site takes no applications, it cannot know whom a candidate has met.
  const unmet = season.settings.applications ? inPlay.filter((id) => !met.has(id)) : [];
  const names = unmet.map((id) => t("site.isolated", { text: programName(id) })).join(", ");
  return [
    ...(ranking.length > 0 && inPlay.length === 0 ? [t("rank.nothing_in_play")] : []),
    ...about("rank.reserved_missing", season.released ? [] : [...told.keys()].filter(isMissing)),
    ...about("rank.declined", declined),
    ...(unmet.length > 0 ? [t("rank.never_met", { names, count: unmet.length })] : []),
  ];
}
