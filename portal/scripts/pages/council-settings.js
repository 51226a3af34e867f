import { dropDrafts, keepDraft } from "../council/drafts.js";
import { announcementLink } from "../council/navigation.js";
import { sayDone, sayOnNextPage } from "../council/outcomes.js";
import { offerQuestions } from "../council/questions.js";
import {
  areSettingsEdited,
  askAboutPastDates,
  editedSettings,
  fillSettings,
  followChoices,
} from "../council/settings-form.js";
import { startCouncil } from "../council/shell.js";
import { get } from "../lib/api.js";
import { byId, setText, show } from "../lib/dom.js";
import { guardTyping, hasEdits, postAsSeen } from "../lib/edits.js";
import { onSubmit } from "../lib/problems.js";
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

const moved = new Set();
let isTold = false;

/** Only a date that people can still act by is worth an announcement. */
function offerAnnouncement(edited, saved) {
  for (const date of DATES) if (edited[date] || saved.moved.includes(date)) moved.add(date);
  isTold ||= saved.is_told;
  const dates = saved.dates_ahead.filter((date) => moved.has(date));
  byId("announce-moved").href = announcementLink(dates);
  setText("moved-text", t(isTold ? "council.date_moved" : "council.date_moved_untold"));
  show("moved", dates.length > 0);
}

startCouncil(async ({ base }) => {
  const [{ season }, lists] = await Promise.all([
    get(`${base}/settings`),
    get(`${base}/lists`),
    offerQuestions(base),
  ]);
  const keep = (form) => keepDraft(byId(form), `${base}/${form}`);
  useSeason(season);
  let { settings } = season;
  fillSettings(settings);
  let openedLists = fillLists(lists);
  for (const form of ["settings", "lists"]) keep(form);
  followChoices();
  guardTyping(() => areSettingsEdited() || hasEdits(openedLists, readLists()));

  onSubmit("settings", async () => {
    const edited = editedSettings();
    const saved = await askAboutPastDates((guard) =>
      postAsSeen(`${base}/settings`, { ...settings, ...edited, ...guard }, settings),
    );
    if (!saved) return;
    const isReworded = saved.season.settings.wording !== settings.wording;
    settings = saved.season.settings;
    offerAnnouncement(edited, saved);
    useSeason(saved.season);
    fillSettings(settings);
    dropDrafts(byId("settings"));
    sayDone(t("council.saved"), saved.warnings);
    // A page takes its words as it loads. But a warning must not be wiped off the screen.
    if (isReworded && !saved.warnings.length && !moved.size) {
      sayOnNextPage(t("council.saved"));
      location.reload();
    }
  });
  onSubmit("lists", async () => {
    await postAsSeen(`${base}/lists`, readLists(), openedLists);
    openedLists = fillLists(await get(`${base}/lists`));
    dropDrafts(byId("lists"));
    sayDone(t("council.saved"));
  });
});
