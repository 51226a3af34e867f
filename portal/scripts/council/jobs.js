// A job's progress, followed to its end.

import { get, pause, post } from "../lib/api.js";
import { actionOf, byId, copy, fillSentences, slotOf } from "../lib/dom.js";
import { attempt, inBackground } from "../lib/problems.js";
import { t } from "../lib/wording.js";

const POLL = 700;

export const isUnderWay = (job) => job?.state === "queued" || job?.state === "running";

/**
 * Show the job in `box` until it stops, and then call `onDone` or `onFailed`.
 * A run's own result is ready once it starts comparing, so `onDone` is called then too.
 */
export async function follow(first, box, onDone = () => {}, onFailed = () => {}) {
  const path = `council/seasons/${first.season}/jobs/${first.id}`;
  const view = copy("job");
  (typeof box === "string" ? byId(box) : box).replaceChildren(view);
  actionOf(view, "resume").addEventListener("click", ({ currentTarget }) =>
    attempt(currentTarget, async () => follow(await post(`${path}/resume`), box, onDone, onFailed)),
  );
  // A signed address lasts ten minutes, and the page may have been open for longer.
  actionOf(view, "download").addEventListener("click", (event) => {
    event.preventDefault();
    attempt(event.currentTarget, async () => location.assign((await get(path)).download));
  });
  let job = first;
  draw(view, job);
  while (isUnderWay(job) && view.isConnected) {
    const before = job.step;
    await pause(POLL);
    job = await get(path).catch((failure) => {
      // Erasing a season ends by erasing its own record.
      if (first.kind === "erase" && failure.status === 404) return { ...first, state: "done" };
      throw failure;
    });
    draw(view, job);
    if (job.step === "comparing" && before !== "comparing" && view.isConnected) await onDone(job);
  }
  if (job.state === "done" && view.isConnected) await onDone(job);
  if (job.state === "failed" && view.isConnected) await onFailed(job);
}

/** Follow a job that no click is waiting for. */
export function watch(job, box, onDone, onFailed) {
  inBackground(() => follow(job, box, onDone, onFailed));
}

export function watchAll(jobs, list) {
  const boxes = jobs.map(() => document.createElement("div"));
  byId(list).replaceChildren(...boxes);
  for (const [at, job] of jobs.entries()) watch(job, boxes[at]);
}

/** Ask for a file, and download it when it is ready. Its link stays, in case a browser refuses. */
export async function exportFile(base, asked, box) {
  await follow(await post(`${base}/exports`, asked), box, ({ download }) => {
    actionOf(byId(box), "download").focus();
    location.assign(download);
  });
}

function statusOf({ state, kind, step, done, total, is_waiting: isWaiting }) {
  if (isWaiting) return t("council.job_waiting", { job: t(`council.kind_${kind}`) });
  if (state === "done") return t(`council.done_${kind}`, { count: total });
  if (state !== "running" || !step) {
    return t(`council.job_${state}`, { job: t(`council.kind_${kind}`) });
  }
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
  fillSentences(slotOf(view, "problems"), messages);
  actionOf(view, "resume").hidden = !job.can_resume;
  actionOf(view, "download").hidden = !job.download;
  if (job.download) actionOf(view, "download").href = job.download;
}
