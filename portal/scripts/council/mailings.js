// Mailing links, reminders and results to many. Each first says how many it would reach.

import { post } from "../lib/api.js";
import { confirmed, show } from "../lib/dom.js";
import { onClick } from "../lib/problems.js";
import { t } from "../lib/wording.js";
import { follow } from "./jobs.js";

const MISSING = { candidates: "missing", staff: "staff_missing" };

export const textsInWords = ({ phones, segments }) =>
  phones ? t("council.to_phones", { count: phones, segments }) : "";

export function sizeInWords({ candidates, programs, without_address: count, ...texts }) {
  const parts = [
    candidates && t("council.to_candidates", { count: candidates }),
    programs && t("council.to_programs", { count: programs }),
    count && t("council.without_address", { count }),
    textsInWords(texts),
  ];
  return parts.filter(Boolean).join(" ") || t("council.to_nobody");
}

export async function mailTo(base, audience, letter, question, box) {
  const group = letter === "reminder" ? MISSING[audience] : audience;
  const size = await post(`${base}/announcements/audience`, { audience: group, letter });
  if (!(await confirmed(`${question} ${sizeInWords(size)}`))) return;
  await follow(await post(`${base}/mailings`, { audience, letter }), box);
}

export function offerMailings(base, member, audience) {
  for (const [id, letter] of Object.entries({ "mail-links": "link", remind: "reminder" })) {
    show(id, member.can_mail);
    onClick(id, () =>
      mailTo(base, audience, letter, t(`council.confirm_${letter}_${audience}`), "links-job"),
    );
  }
}
