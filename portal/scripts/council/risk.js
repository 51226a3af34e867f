// @ts-check
// Who is at risk of getting no seat, as the server says: the filter, its caution and the tags.

import { byId, setText, show } from "../lib/dom.js";
import { formatDay } from "../lib/season.js";
import { formatNumber, t } from "../lib/wording.js";
import { anyOption, fillTags, option } from "./tables.js";

/** @typedef {Model<"FoundCandidate">["risks"]} Risks */

/**
 * A risk that is not certain has a milder tone.
 * @param {Risks} risks
 * @param {string} [words] The start of their keys in the catalogue.
 */
export const riskTags = (risks, words = "risk_short") =>
  risks
    .filter((risk) => risk !== "at_risk")
    .map((risk) => [
      t(`council.${words}_${risk}`),
      risk === "unranked" || risk === "unplaced" ? "late" : "plain",
    ]);

/** @param {Model<"RiskCounts">} risk */
export function riskFilter({ counts }) {
  const options = Object.entries(counts).map(([key, count]) =>
    option(
      key,
      t("council.risk_option", { risk: t(`council.risk_${key}`), number: formatNumber(count) }),
      (/** @type {{ risks: string[] }} */ row) => row.risks.includes(key),
    ),
  );
  return { label: t("council.risk"), options: [anyOption(), ...options] };
}

/** @param {Model<"RiskCounts"> | null} risk */
export function explainRisk(risk) {
  for (const id of ["risk", "at-risk"]) show(id, risk);
  if (!risk) return;
  const { dry_run_at: at, not_in_dry_run: lacking, unreported } = risk;
  const sentences = [
    t("council.risk_meaning"),
    at ? t("council.risk_dry_run", { time: formatDay(at) }) : t("council.risk_no_dry_run"),
    lacking.length > 0 && t("council.risk_not_in_dry_run", { count: lacking.length }),
    unreported.length > 0 && t("council.risk_awaited", { count: unreported.length }),
  ];
  setText("risk-sources", sentences.filter(Boolean).join(" "));
}

/** @param {Risks} risks */
export function drawRisksOnCard(risks) {
  fillTags(byId("card-risks"), riskTags(risks, "risk"));
  show("card-risk", risks.length > 0);
}
