// A job's progress, followed to its end.

import { get, pause, post } from "../lib/api.js";
import { actionOf, byId, copy, fillList, slotOf } from "../lib/dom.js";
import { attempt } from "../lib/problems.js";
import { t } from "../lib/wording.js";

const POLL = 700;

export const isUnderWay = (job) => job?.state === "queued" || job?.state === "running";

/** Show the job in `box` until it stops, and call `onDone` if it succeeds. */
export async function follow(base, first, box, onDone) {
  const view = copy("job");
  byId(box).replaceChildren(view);
  actionOf(view, "resume").addEventListener("click", (event) =>
    attempt(event.currentTarget, async () =>
      follow(base, await post(`${base}/jobs/${first.id}/resume`), box, onDone),
    ),
  );
  let job = first;
  draw(view, job);
  while (isUnderWay(job) && view.isConnected) {
    await pause(POLL);
    job = await get(`${base}/jobs/${job.id}`);
    draw(view, job);
  }
  if (job.state === "done" && view.isConnected) await onDone(job);
}

function statusOf({ state, kind, step, done, total }) {
  if (state === "done") return t(`council.done_${kind}`, { count: total });
  if (state !== "running" || !step) return t(`council.job_${state}`);
  const name = t(`council.step_${step}`);
  return total ? t("council.step_count", { name, done, total }) : name;
}

function draw(view, job) {
  const status = slotOf(view, "status");
  status.hidden = false;
  status.textContent = statusOf(job);
  view.dataset.state = job.state;
  const progress = view.querySelector("progress");
  progress.hidden = !isUnderWay(job);
  if (job.total) progress.value = job.done / job.total;
  else progress.removeAttribute("value");
  const messages = job.problems.map((problem) => problem.message);
  fillList(slotOf(view, "problems"), messages);
  actionOf(view, "resume").hidden = !job.can_resume;
  actionOf(view, "download").hidden = !job.download;
  if (job.download) actionOf(view, "download").href = job.download;
}
