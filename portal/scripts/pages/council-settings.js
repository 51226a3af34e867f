import { areSettingsEdited, editedSettings, fillSettings } from "../council/settings-form.js";
import { pageLink, sayDone, startCouncil } from "../council/shell.js";
import { get, post } from "../lib/api.js";
import { byId, show } from "../lib/dom.js";
import { guardTyping, hasEdits, postAsSeen } from "../lib/edits.js";
import { onClick, onSubmit } from "../lib/problems.js";
import { useSeason } from "../lib/season.js";
import { t } from "../lib/wording.js";

const DATES = ["deadline", "results_expected", "confirm_by"];

const linesOf = (id) =>
  byId(id)
    .value.split("\n")
    .map((line) => line.trim())
    .filter(Boolean);

// Two columns pasted from a spreadsheet arrive with a tab between them.
function cityAndRegion(line) {
  const [city, region] = line.split(/[\t;]/).map((part) => part.trim());
  return [city, region || null];
}

const readLists = () => ({
  schools: [...new Set(linesOf("schools"))],
  cities: Object.fromEntries(linesOf("cities").map(cityAndRegion)),
});

/** Returns the form's reading, with which a later one is compared. */
function fillLists({ schools, cities }) {
  byId("schools").value = schools.join("\n");
  const lines = Object.entries(cities).map((pair) => pair.filter(Boolean).join("; "));
  byId("cities").value = lines.join("\n");
  return readLists();
}

startCouncil(async ({ base, id, member }) => {
  const [{ season }, lists] = await Promise.all([get(`${base}/settings`), get(`${base}/lists`)]);
  useSeason(season);
  let { settings } = season;
  fillSettings(settings);
  let openedLists = fillLists(lists);
  guardTyping(() => areSettingsEdited() || hasEdits(openedLists, readLists()));
  show("not-shown", member.current !== id);

  const moved = new Set();
  onSubmit("settings", async () => {
    const edited = editedSettings();
    const saved = await postAsSeen(`${base}/settings`, { ...settings, ...edited }, settings);
    settings = saved.season.settings;
    for (const date of DATES) if (edited[date] || saved.moved.includes(date)) moved.add(date);
    const query = new URLSearchParams([...moved].map((date) => ["moved", date]));
    byId("announce-moved").href = pageLink(`council-announcements.html?${query}`);
    show("moved", moved.size > 0);
    useSeason(saved.season);
    fillSettings(settings);
    sayDone([t("council.saved"), ...saved.warnings.map(({ message }) => message)].join(" "));
  });
  onSubmit("lists", async () => {
    await postAsSeen(`${base}/lists`, readLists(), openedLists);
    openedLists = fillLists(await get(`${base}/lists`));
    sayDone(t("council.saved"));
  });
  onClick("show", async () => {
    await post(`${base}/show`);
    for (const notice of ["not-shown", "other-season"]) show(notice, false);
    sayDone(t("council.saved"));
  });
});
