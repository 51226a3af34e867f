// @ts-check
// One dispute over an id, with both people and the two ways to settle it.

import { post } from "../lib/api.js";
import { actionOf, confirmed, copy, partOf } from "../lib/dom.js";
import { attempt } from "../lib/problems.js";
import { t } from "../lib/wording.js";
import { describe } from "./people.js";

/**
 * Each phone has a line of its own, since it is read out while dialling.
 * @param {Model<"CandidateDetails">} person
 */
function rivalOf({ name, email, phones, attributes }) {
  const rival = copy("rival", { name, details: describe({ attributes }) });
  const lines = [...phones, email].filter(Boolean).map((text) => copy("contact-line", { text }));
  partOf(rival, "contacts").append(...lines);
  return rival;
}

/**
 * @param {`council/seasons/${string}`} base
 * @param {Model<"OpenDispute">} dispute
 * @param {(settling: Promise<unknown>, isClaimant: boolean) => unknown} follow Draws again.
 * @param {(handle: string) => unknown} [openHolder]
 */
export function disputeItem(base, dispute, follow, openHolder) {
  const { claim, holder, is_plain: isPlain, holder_handle: handle } = dispute;
  const source = dispute.is_from_roster ? t("council.claim_of_roster") : "";
  const item = copy("dispute", { id: holder.id, source });
  const open = actionOf(item, "open");
  open.hidden = !(handle && openHolder);
  open.addEventListener("click", () => attempt(open, () => handle && openHolder?.(handle)));
  for (const winner of /** @type {const} */ (["holder", "claimant"])) {
    const [button, isClaimant] = [actionOf(item, winner), winner === "claimant"];
    const question = t(`council.confirm_${isClaimant && isPlain ? "own_row" : winner}`);
    partOf(item, winner).append(rivalOf(dispute[winner]));
    button.textContent = t(`council.for_${winner}`, { name: dispute[winner].name ?? holder.id });
    button.addEventListener("click", () =>
      attempt(button, async () => {
        if (await confirmed(question))
          await follow(post(`${base}/disputes/${claim}`, { for_claimant: isClaimant }), isClaimant);
      }),
    );
  }
  return item;
}
