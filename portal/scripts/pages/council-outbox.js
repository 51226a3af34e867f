import { drawAgenda } from "../council/agenda.js";
import { sayDone } from "../council/outcomes.js";
import { whenPeopleChange } from "../council/people.js";
import { nameSeason, openCandidate, startCouncil } from "../council/shell.js";
import { get, pause, post } from "../lib/api.js";
import { actionOf, byId, confirmed, copy, setText, show } from "../lib/dom.js";
import { attempt, inBackground, onClick } from "../lib/problems.js";
import { formatDay } from "../lib/season.js";
import { formatNumber, t } from "../lib/wording.js";

const [PAGE, POLL] = [50, 5000];
const skip = { waiting: 0, failed: 0 };

let base;
let counts;
let drawn;

const chosen = () => counts.causes.filter(({ cause }) => ["", cause].includes(byId("cause").value));
const failedCount = () => chosen().reduce((sum, { count }) => sum + count, 0);

async function order(what, orders) {
  for (const asked of orders) await post(`${base}/outbox/${what}`, asked);
  sayDone(t(`outbox.ordered_${what}`));
  await pause(1000);
  await load();
}

function offer(element, action, isShown, run) {
  const button = actionOf(element, action);
  button.hidden = !isShown;
  button.addEventListener("click", () => attempt(button, run));
}

function noticeItem(list, { id, to, kind, channel, at, cause, why, missed }) {
  const isLater = Date.parse(at) > Date.now();
  const when = isLater ? t("outbox.next_try", { time: formatDay(at) }) : t("outbox.in_line");
  const item = copy("notice", {
    candidate: Boolean(to.handle) && to.name,
    name: !to.handle && (to.name ?? (!to.address && t("outbox.gone"))),
    address: to.address,
    what: [
      channel === "text" && t("council.by_text"),
      t(`council.mailed_${kind}`),
      missed !== "reader" && t(`outbox.missed_${missed}`),
    ]
      .filter(Boolean)
      .join(" · "),
    why,
    time: list === "failed" ? formatDay(at) : when,
  });
  offer(item, "card", to.handle, () => openCandidate(to.handle));
  offer(item, "resend", cause, () => order("resend", [{ ids: [id] }]));
  offer(item, "dismiss", list === "failed", () => order("dismiss", [{ ids: [id] }]));
  if (list === "waiting") actionOf(item, "resend").textContent = t("outbox.try_now");
  return item;
}

function drawList(list, items, count) {
  const [first, last] = [skip[list] + 1, Math.min(skip[list] + PAGE, count)];
  byId(list).replaceChildren(...items.map((item) => noticeItem(list, item)));
  setText(`${list}-count`, counts[list] ? formatNumber(counts[list]) : "");
  setText(`${list}-shown`, t("outbox.shown", { first, last, count }));
  show(`none-${list}`, count === 0);
  show(`${list}-pages`, count > PAGE);
  show(`${list}-earlier`, first > 1);
  show(`${list}-later`, last < count);
}

function pauseItem({ channel, cause, message, since, until }) {
  const item = copy("pause", {
    since: t(`outbox.paused_${channel}`, { time: formatDay(since) }),
    message,
    resumes: t("outbox.resumes", { time: formatDay(until) }),
  });
  offer(item, "resend", true, () => order("resend", [{ cause }]));
  return item;
}

async function load() {
  const cause = byId("cause").value;
  const pages = { skip_waiting: skip.waiting, skip_failed: skip.failed, page_size: PAGE };
  const answer = await get(
    `${base}/outbox?${new URLSearchParams({ ...pages, ...(cause && { cause }) })}`,
  );
  ({ counts } = answer);
  const emptied = Object.keys(skip).filter((list) => skip[list] && !answer[list].length);
  if (emptied.length || (cause && !failedCount())) {
    for (const list of emptied) skip[list] = 0;
    if (!failedCount()) byId("cause").value = "";
    return load();
  }
  // Drawing again would take the focus from whoever is working down the list.
  if (drawn === JSON.stringify([cause, answer])) return;
  drawn = JSON.stringify([cause, answer]);
  const causes = counts.causes.map(
    ({ cause: own, why, count }) =>
      new Option(`${why} (${formatNumber(count)})`, own, false, own === cause),
  );
  byId("cause").replaceChildren(new Option(t("outbox.all_causes"), ""), ...causes);
  byId("pauses").replaceChildren(...counts.pauses.map(pauseItem));
  show("failed-tools", counts.failed > 0);
  drawList("failed", answer.failed, failedCount());
  drawList("waiting", answer.waiting, counts.waiting);
}

async function keepFresh() {
  for (;;) {
    await pause(POLL);
    const latest = !document.hidden && (await get(`${base}/outbox/counts`));
    if (latest && JSON.stringify(latest) !== JSON.stringify(counts)) await load();
  }
}

startCouncil(async (context) => {
  ({ base } = context);
  await nameSeason(context);
  for (const what of ["resend", "dismiss"]) {
    onClick(`${what}-all`, async () => {
      const orders = chosen().map(({ cause }) => ({ cause }));
      if (await confirmed(t(`outbox.confirm_${what}`, { count: failedCount() })))
        await order(what, orders);
    });
  }
  for (const list of Object.keys(skip)) {
    for (const [step, by] of Object.entries({ earlier: -PAGE, later: PAGE })) {
      onClick(`${list}-${step}`, () => {
        skip[list] = Math.max(skip[list] + by, 0);
        return load();
      });
    }
  }
  byId("cause").addEventListener("change", ({ target }) => {
    skip.failed = 0;
    attempt(target.parentElement, load);
  });
  whenPeopleChange(load);
  await load();
  inBackground(async () => drawAgenda(await get(`${base}/agenda`)));
  inBackground(keepFresh);
});
