import { chosenFile } from "../council/fields.js";
import { exportFile, follow, watchAll } from "../council/jobs.js";
import { pageLink, rememberSeason } from "../council/navigation.js";
import { sayOnNextPage } from "../council/outcomes.js";
import { startCouncil } from "../council/shell.js";
import { anyOption, loadTable, offerActions, option } from "../council/tables.js";
import { get, post } from "../lib/api.js";
import { byId, setText, show } from "../lib/dom.js";
import { inBackground, onClick, onSubmit } from "../lib/problems.js";
import { formatDay, useSeason } from "../lib/season.js";
import { submit } from "../lib/submitting.js";
import { Table } from "../lib/table.js";
import { inSentence, t } from "../lib/wording.js";

const DAYS = { today: 1, week: 7, month: 30 };

const kindOf = (entry) => (entry.is_look ? "look" : "change");
const table = new Table(byId("log"), {
  keyOf: ({ id }) => id,
  nameOf: ({ text }) => text,
  keepsOrder: true,
});

function filtersOf(entries) {
  const among = (label, field) => {
    const values = [...new Set(entries.map((entry) => entry[field]))].sort();
    return {
      label,
      options: [
        anyOption(),
        ...values.map((value) => option(value, value, (entry) => entry[field] === value)),
      ],
    };
  };
  const kind = (key) => option(key, t(`table.${key}`), (entry) => kindOf(entry) === key);
  const period = ([key, days]) =>
    option(key, t(`table.${key}`), ({ at }) => Date.now() - Date.parse(at) < days * 86_400_000);
  return [
    { label: t("table.kind"), options: [anyOption(), kind("change"), kind("look")] },
    among(t("table.who"), "by"),
    among(t("table.what"), "text"),
    { label: t("table.when"), options: [anyOption(), ...Object.entries(DAYS).map(period)] },
  ];
}

function showLog(base) {
  table.setColumns([
    { label: t("table.when"), text: ({ at }) => formatDay(at), order: ({ at }) => Date.parse(at) },
    { label: t("table.who"), text: ({ by }) => by },
    { label: t("table.what"), text: ({ text }) => text },
    {
      label: t("table.about"),
      text: ({ about }) => inSentence(about),
    },
    { label: t("table.kind"), look: "unbroken", text: (entry) => t(`table.${kindOf(entry)}`) },
  ]);
  table.setFilters(filtersOf([]));
  offerActions(table, { base, file: "log", keyOf: ({ id }) => id });
  const ask = (skip, size) => get(`${base}/log?skip=${skip}&page_size=${size}`);
  return loadTable(table, "entries", ask, (entries) => table.setFilters(filtersOf(entries)));
}

async function withSeason({ member, base }) {
  const { season, condition } = await get(`${base}/settings`);
  useSeason(season);
  inBackground(async () => watchAll((await get(`${base}/jobs`)).troubled, "troubled"));
  onClick("backup", () => exportFile(base, { file: "backup.zip" }, "backup-job"));
  const count = member.backups?.kept_days;
  setText("backups-hold", count && t("council.backups_hold", { count }));
  onSubmit("erase-season", async () => {
    const job = await post(`${base}/erase`, { confirm: byId("erase-id").value.trim() });
    await follow(job, "erase-job", () => {
      sayOnNextPage(t("council.done_erase"));
      location.reload();
    });
  });
  show("log-card", condition === "live");
  if (condition === "live") await showLog(base);
}

startCouncil(withSeason, () => {
  onSubmit("restore", async () => {
    const job = await submit("council/restore", chosenFile("archive"), 0);
    rememberSeason(job.season);
    await follow(job, "restore-job", ({ problems: [account] }) => {
      sayOnNextPage(`${account?.message ?? t("council.done_restore")} ${t("card.restored_next")}`);
      location.assign(pageLink("council.html"));
    });
  });
});
