// @ts-check
// The form of a free notice, for whichever audience. The markup is in parts/notice_form.html.

import { dropDrafts, keepDraft } from "../council/drafts.js";
import { Failure, post } from "../lib/api.js";
import { byId, confirmed, fillFolded, setText, show } from "../lib/dom.js";
import { fieldFailure, onSubmit } from "../lib/problems.js";
import { t } from "../lib/wording.js";

/**
 * @typedef {object} Writing
 * @property {`programs/${string}`} base The program's address in the API.
 * @property {Model<"NoticeAddressees">} to
 * @property {string} title
 * @property {(outcome: string) => void} onSent
 * @property {number} [ticked] How many were chosen, if not all of them can be addressed.
 */

const dialog = /** @type {HTMLDialogElement} */ (byId("notice-dialog"));
const form = /** @type {HTMLFormElement} */ (byId("notice-form"));
/** @type {Writing} */
let writing;

/**
 * The form opens once the server has said whom it would reach.
 * @param {Writing} asked
 */
export async function writeNotice(asked) {
  await preview(asked);
  writing = asked;
  form.reset();
  const { audience, day, candidates = [] } = asked.to;
  // What was written for one person must not turn up in the form for another.
  const whose = candidates.length === 1 ? `to ${candidates[0]}` : (day ?? audience);
  keepDraft(form, `${asked.base}/notices/${whose}`);
  setText("notice-title", asked.title);
  show("notice-problem", false);
  dialog.showModal();
  byId("notice-title").focus();
}

/**
 * For a page that has no line of its own for outcomes.
 * @param {string} outcome
 */
export function sayOutcome(outcome) {
  setText("notice-outcome", outcome);
  byId("notice-outcome").focus();
}

/** @param {Writing} asked */
async function preview({ base, to, ticked = 0 }) {
  const isEmpty = to.candidates?.length === 0;
  const reach = isEmpty ? null : await post(`${base}/notices/audience`, to);
  if (!reach?.count) throw new Failure([{ code: "nobody", message: t("notice.nobody") }]);
  const { notices_left: notices, recipients_left: recipients } = reach;
  fillFolded("notice-to", "message.sent_to", reach.names);
  setText("notice-left-out", t("notice.left_out", { count: ticked - reach.count }));
  show("notice-left-out", ticked > reach.count);
  setText("notice-left", t("notice.left", { notices, recipients }));
  return reach;
}

/**
 * A `maxlength` would cut pasted text short without a word.
 * @param {"subject" | "text"} name
 */
function written(name) {
  const { id, value, dataset } = /** @type {HTMLInputElement} */ (byId(`notice-${name}`));
  const [count, limit] = [[...value.trim()].length, Number(dataset.limit)];
  if (count === 0) throw fieldFailure(id, t(`notice.needs_${name}`));
  if (count > limit) throw fieldFailure(id, t("notice.too_long", { count, limit }));
  return value.trim();
}

async function send() {
  const [subject, text] = [written("subject"), written("text")];
  // Someone may have booked or left while the text was being written.
  const { count, names } = await preview(writing);
  if (!(await confirmed(t("notice.confirm", { subject, count, name: names[0] })))) return;
  const sent = await post(`${writing.base}/notices`, { ...writing.to, subject, text });
  dropDrafts(form);
  dialog.close();
  const counts = Object.entries({ sent: sent.count - sent.had_it, had_it: sent.had_it });
  const said = counts.flatMap(([key, own]) => (own ? t(`notice.${key}`, { count: own }) : []));
  writing.onSent(said.join(" "));
}

// The page's own summary of problems is behind the dialog.
onSubmit("notice-form", async () => {
  show("notice-problem", false);
  try {
    await send();
  } catch (failure) {
    if (!(failure instanceof Failure && dialog.open)) throw failure;
    const doubt = failure.isUncertain ? `${t("site.unconfirmed")}. ` : "";
    setText("notice-problem", doubt + failure.message);
    show("notice-problem", true);
    const { field } = failure.problems[0];
    if (field) byId(field).setAttribute("aria-invalid", "true");
    byId(field ?? "notice-problem").focus();
  }
});
byId("notice-close").addEventListener("click", () => dialog.close());
