// A group drawn against its minimum targets and maximum quotas.

import { copy } from "./dom.js";
import { valueName } from "./season.js";
import { formatNumber, t } from "./wording.js";

/** In a match only rank 0 passes a quota. With `isLater`, a decision since then may have. */
export function balanceTable(lines, { isLater = false } = {}) {
  const table = copy("balance");
  table.querySelector("tbody").append(...lines.map((line) => lineOf(line, isLater)));
  return table;
}

export function populationLabel(population, value) {
  if (value === null) return population;
  return t("site.population_value", { population, value: valueName(value) });
}

function lineOf(
  { population, value, members, minimum_target: target, maximum_quota: quota },
  isLater,
) {
  const row = copy("balance-line", {
    label: populationLabel(population, value),
    members: formatNumber(members),
    target: target ? formatNumber(target) : "–",
    quota: quota === null ? "–" : formatNumber(quota),
    remark: remarkOn(members, target, quota, isLater),
  });
  const share = (count) => `${(100 * count) / Math.max(members, target, quota ?? 0, 1)}%`;
  row.querySelector(".fill").style.inlineSize = share(members);
  for (const [mark, count] of Object.entries({ target: target || null, quota })) {
    row.querySelector(`.${mark}`).hidden = count === null;
    row.querySelector(`.${mark}`).style.insetInlineStart = share(count);
  }
  return row;
}

function remarkOn(members, target, quota, isLater) {
  if (members < target) return t("site.below_target");
  if (quota === null || members <= quota) return "";
  return t(isLater ? "site.beyond_quota" : "site.above_quota");
}
