import { exportFile, follow, watchAll } from "../council/jobs.js";
import { chosenFile, pager, rememberSeason, showLink, startCouncil } from "../council/shell.js";
import { get, post } from "../lib/api.js";
import { byId, confirmed, copy, show } from "../lib/dom.js";
import { attempt, fieldFailure, onClick, onSubmit } from "../lib/problems.js";
import { formatTime, useSeason } from "../lib/season.js";
import { submit } from "../lib/submitting.js";
import { t } from "../lib/wording.js";

function entryItem({ at, by, text, about }) {
  const details = about.map((name) => t("site.isolated", { text: name })).join(", ");
  return copy("entry", { by, text, about: details, time: formatTime(at, { seconds: true }) });
}

async function withSeason({ base }) {
  const [{ season, condition }, { troubled }] = await Promise.all([
    get(`${base}/settings`),
    get(`${base}/jobs`),
  ]);
  useSeason(season);
  watchAll(troubled, "troubled");
  const showLog = pager(async (skip) => {
    const page = await get(`${base}/log?skip=${skip}`);
    byId("log").replaceChildren(...page.entries.map(entryItem));
    return page;
  });
  onClick("backup", () => exportFile(base, { file: "backup.zip" }, "backup-job"));
  onSubmit("erase", async () => {
    const job = await post(`${base}/erase`, { confirm: byId("erase-id").value.trim() });
    await follow(job, "erase-job", () => location.reload());
  });
  show("log-card", condition === "live");
  if (condition === "live") await showLog();
}

async function drawMembers(me) {
  const { members } = await get("council/members");
  const items = members.map((name) => {
    const item = copy("member", { name });
    const button = item.querySelector("button");
    button.hidden = name === me;
    button.addEventListener("click", () =>
      attempt(button, async () => {
        if (!(await confirmed(t("council.confirm_dismiss", { name })))) return;
        await post("council/members/dismiss", { name });
        await drawMembers(me);
      }),
    );
    return item;
  });
  byId("members").replaceChildren(...items);
}

startCouncil(withSeason, async ({ member }) => {
  onSubmit("restore", async () => {
    const job = await submit("council/restore", chosenFile("archive"), 0);
    rememberSeason(job.season);
    await follow(job, "restore-job", () => location.reload());
  });
  onSubmit("admit", async () => {
    const name = byId("member-name").value.trim();
    if (!name) throw fieldFailure("member-name", t("council.needs_name"));
    const { link } = await post("council/members", { name });
    await drawMembers(member.name);
    showLink(t("council.member_link", { name }), link);
  });
  await drawMembers(member.name);
});
