// @ts-check
// What the program's own seats and quotas cost it. It is worked out when someone first asks.

import { pause, post } from "../lib/api.js";
import { byId, fillSentences } from "../lib/dom.js";
import { inBackground } from "../lib/problems.js";
import { t } from "../lib/wording.js";

const [POLL, MOST_POLLS] = [2000, 150];
const section = /** @type {HTMLDetailsElement} */ (byId("costs"));
let turn = 0;

/** @param {Model<"OwnCosts">} costs */
function inWords({ empty, elsewhere, barred, would_fill: wouldFill, populations }) {
  return [
    empty && t("result.costs_empty", { count: empty }),
    t(elsewhere === null ? "result.costs_withheld" : "result.costs_elsewhere", {
      count: elsewhere,
    }),
    barred && t("result.costs_barred", { count: barred }),
    wouldFill !== null && t(wouldFill ? "result.costs_would_fill" : "result.costs_would_not_fill"),
    ...populations.map(({ population, more }) =>
      t(more ? "result.costs_population" : "result.costs_population_few", {
        population,
        count: more,
      }),
    ),
  ].filter(Boolean);
}

/** @param {`programs/${string}`} base */
async function ask(base) {
  const own = ++turn;
  /** @param {unknown[]} sentences */
  const draw = (sentences) => own === turn && fillSentences(byId("cost-list"), sentences);
  draw([t("result.costs_wait")]);
  for (let polls = 0; polls < MOST_POLLS && own === turn && section.open; polls++) {
    const { is_ready: isReady, costs } = await post(`${base}/result/costs`);
    if (isReady) return draw(costs ? inWords(costs) : [t("result.costs_of_rule")]);
    await pause(POLL);
  }
  return draw([t("result.costs_slow")]);
}

/** @param {`programs/${string}`} base */
export function offerCosts(base) {
  turn += 1;
  section.open = false;
  section.ontoggle = () => section.open && inBackground(() => ask(base));
}
