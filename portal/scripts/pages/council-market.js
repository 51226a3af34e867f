// @ts-check

import { changesFound, offerImport } from "../council/import-review.js";
import { follow } from "../council/jobs.js";
import { peopleChanges } from "../council/roster.js";
import { nameSeason, startCouncil } from "../council/shell.js";
import { byId, fillFigures, fillFolded, show } from "../lib/dom.js";
import { formatTime } from "../lib/season.js";
import { personName } from "../lib/text.js";
import { t } from "../lib/wording.js";

/** @param {Model<"MarketChanges">} changes */
function draw(changes) {
  const { programs, people, reports, lists } = changes;
  const counts = { programs, people: people.counts, reports: reports.counts, lists: lists.counts };
  for (const [part, own] of Object.entries(counts)) fillFigures(byId(`count-${part}`), own);
  const lines = Object.entries({ reports, lists }).flatMap(([part, { replaced }]) =>
    replaced.map(({ receipt, ...party }) => {
      const values = { name: personName(party), time: formatTime(receipt.at) };
      const line = t(`council.market_replaces_${part}`, values);
      return receipt.by_council ? line : `${line} (${t("council.market_own")})`;
    }),
  );
  const count = reports.counts.changed + lists.counts.changed;
  fillFolded("replaced", "council.market_replaced", lines, { count });
  return peopleChanges(people);
}

startCouncil(async (/** @type {{ base: string }} */ { base }) => {
  const path = `${base}/market`;
  offerImport({
    form: "market",
    field: "market-file",
    path,
    template: "market.xlsx",
    changesOf: (/** @type {unknown} */ _checked, /** @type {object} */ posted) => {
      show("market-next", false);
      return changesFound(path, posted, draw);
    },
    answers: undefined,
    onImported: (/** @type {Model<"StartedJob">} */ job) => {
      byId("market").querySelector("h2")?.focus();
      return follow(job, "market-job", () => show("market-next", true));
    },
  });
  await nameSeason({ base });
});
