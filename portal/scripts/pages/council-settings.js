import { fillSettings, readSettings } from "../council/settings-form.js";
import { pageLink, sayDone, startCouncil } from "../council/shell.js";
import { get, post } from "../lib/api.js";
import { byId, show } from "../lib/dom.js";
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

startCouncil(async ({ base, id, member }) => {
  const [{ season }, lists] = await Promise.all([get(`${base}/settings`), get(`${base}/lists`)]);
  useSeason(season);
  fillSettings(season.settings);
  byId("schools").value = lists.schools.join("\n");
  const cities = Object.entries(lists.cities).map((pair) => pair.filter(Boolean).join("; "));
  byId("cities").value = cities.join("\n");
  show("not-shown", member.current !== id);

  onSubmit("settings", async () => {
    const saved = await post(`${base}/settings`, readSettings());
    const [before, after] = [season.settings, saved.season.settings];
    const moved = DATES.filter(
      (date) => after[date] && Date.parse(after[date]) !== Date.parse(before[date]),
    );
    const query = new URLSearchParams(moved.map((date) => ["moved", date]));
    byId("announce-moved").href = pageLink(`council-announcements.html?${query}`);
    show("moved", moved.length > 0);
    useSeason(saved.season);
    fillSettings(saved.season.settings);
    sayDone(t("council.saved"));
  });
  onSubmit("lists", async () => {
    const regions = Object.fromEntries(linesOf("cities").map(cityAndRegion));
    await post(`${base}/lists`, { schools: [...new Set(linesOf("schools"))], cities: regions });
    sayDone(t("council.saved"));
  });
  onClick("show", async () => {
    await post(`${base}/show`);
    for (const notice of ["not-shown", "other-season"]) show(notice, false);
    sayDone(t("council.saved"));
  });
});
