// @ts-check
// Who is at risk of getting no seat, as the server says: the filter, its caution and the tags.

import { byId, setText, show } from "../lib/dom.js";
import { formatDay } from "../lib/season.js";
import { formatNumber, t } from "../lib/wording.js";
import { anyOption, fillTags, option } from "./tables.js";

/** @typedef {Model<"FoundCandidate">["risks"]} Risks */

/** @param {string} risk */
const isFirm = (risk) => risk === "unranked" || risk === "unplaced";

/** @param {string} risk */
const toneOf = (risk) => (isFirm(risk) ? "late" : "plain");

/**
 * A row has room for one. The card has them all.
 * @param {Risks} risks
 */
export function riskTag(risks) {
  const risk = risks.find(isFirm) ?? risks.at(-1);
  return risk && [t(`council.risk_short_${risk}`), toneOf(risk)];
}

/** @param {Model<"RiskCounts">} risk */
export function riskFilter({ counts }) {
  const options = Object.entries(counts).map(([key, count]) =>
    option(
      key,
      key === "at_risk"
        ? t("council.risk_at_risk")
        : t("council.risk_option", { risk: t(`council.risk_${key}`), number: formatNumber(count) }),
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
  setText("at-risk", t("council.risk_count", { number: formatNumber(risk.counts.at_risk) }));
  setText("risk-sources", sentences.filter(Boolean).join(" "));
}

/** @param {Model<"CardRisk"> | null} risk */
export function drawRiskOnCard(risk) {
  show("card-risk", risk);
  if (!risk) return;
  const reasons = risk.risks.filter((own) => own !== "at_risk");
  fillTags(
    byId("card-risks"),
    reasons.map((own) => [t(`council.risk_${own}`), toneOf(own)]),
  );
  const times = [
    t("council.risk_reports", { time: formatDay(risk.at) }),
    risk.dry_run_at && t("council.risk_dry_run", { time: formatDay(risk.dry_run_at) }),
  ];
  setText("card-risk-times", times.filter(Boolean).join(" "));
}
