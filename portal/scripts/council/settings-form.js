// The form of a season's settings, for a new season and an existing one alike.

import { Failure } from "../lib/api.js";
import { fromClock, toClock } from "../lib/clock.js";
import { byId, show } from "../lib/dom.js";
import { askIfRefused, editedSince, hasEdits } from "../lib/edits.js";
import { attempt, fieldFailure } from "../lib/problems.js";
import { t } from "../lib/wording.js";
import { listCountries, showWhatApplies } from "./country.js";
import { fillText, firstField, readText } from "./fields.js";

const TEXTS = ["council", "title", "public_draw", "privacy", "accessibility"];
const SWITCHES = [
  "registration",
  "israeli_ids",
  "applications",
  "waiting_lists",
  "publish_rules",
  "survey",
];
const CHOICES = ["mechanism", "choice", "ask_phone", "ask_parent", "phone_country", "wording"];
const DAYS = ["days_to_confirm", "keep_days"];
const NUMBERS = [...DAYS, "texts_from", "texts_until", "shabbat_from", "shabbat_until"];
const idOf = (name) => name.replaceAll("_", "-");
const LOGO_PIXELS = 80;

let logo = null;
let shown = {};
let opened = {};

function showLogo(picture) {
  logo = picture ?? null;
  if (logo) byId("logo-preview").src = logo;
  show("logo-shown", logo);
}

/** Small enough to travel inside the settings. */
async function shrink(file) {
  const picture = await createImageBitmap(file).catch(() => {
    throw fieldFailure("logo-file", t("council.bad_logo"));
  });
  const canvas = Object.assign(document.createElement("canvas"), {
    width: LOGO_PIXELS,
    height: LOGO_PIXELS,
  });
  const scale = LOGO_PIXELS / Math.max(picture.width, picture.height);
  const [width, height] = [picture.width * scale, picture.height * scale];
  const pen = canvas.getContext("2d");
  pen.imageSmoothingQuality = "high";
  pen.drawImage(picture, (LOGO_PIXELS - width) / 2, (LOGO_PIXELS - height) / 2, width, height);
  return canvas.toDataURL("image/png");
}

/** The fields in view follow the languages and the country that are chosen, saved or not. */
export function followChoices() {
  document.body.dataset.languages = byId("languages").value;
  showWhatApplies();
}

export function fillSettings(settings) {
  shown = settings;
  const zone = shown.time_zone;
  const zones = new Set([...Intl.supportedValuesOf("timeZone"), zone]);
  byId("time-zone").replaceChildren(
    ...[...zones].map((name) => new Option(name, name, false, name === zone)),
  );
  listCountries();
  for (const name of TEXTS) fillText(name, shown[name]);
  for (const name of CHOICES) byId(name).value = shown[name];
  for (const name of SWITCHES) byId(name).checked = shown[name];
  byId("contact-setting").value = shown.contact ?? "";
  byId("languages").value = shown.languages.join(" ");
  byId("deadline").value = toClock(shown.deadline, zone);
  byId("results-expected").value = toClock(shown.results_expected, zone);
  byId("confirm-by").value = toClock(shown.confirm_by, zone);
  for (const name of NUMBERS) byId(idOf(name)).value = shown[name];
  byId("remind-days").value = shown.remind_days?.join(", ") ?? "";
  showLogo(shown.logo);
  opened = readFields();
  followChoices();
  byId("settings").onchange = followChoices;
  byId("logo-remove").onclick = () => showLogo(null);
  byId("logo-file").onchange = ({ target }) =>
    attempt(target, async () => showLogo(target.files[0] ? await shrink(target.files[0]) : logo));
}

function readFields() {
  const zone = byId("time-zone").value;
  // A field holds no seconds, so a time that was not touched is kept as it was.
  const time = (id, before) =>
    before && byId(id).value === toClock(before, zone) ? before : fromClock(byId(id).value, zone);
  return {
    ...Object.fromEntries(TEXTS.map((name) => [name, readText(name)])),
    contact: byId("contact-setting").value.trim() || null,
    languages: byId("languages").value.split(" "),
    time_zone: zone,
    deadline: time("deadline", shown.deadline),
    results_expected: time("results-expected", shown.results_expected),
    ...Object.fromEntries(CHOICES.map((name) => [name, byId(name).value])),
    confirm_by: time("confirm-by", shown.confirm_by),
    ...Object.fromEntries(NUMBERS.map((name) => [name, Number(byId(idOf(name)).value)])),
    remind_days:
      byId("remind-days")
        .value.match(/[^\s,;]+/g)
        ?.map(Number) ?? null,
    ...Object.fromEntries(SWITCHES.map((name) => [name, byId(name).checked])),
    logo,
  };
}

export function readSettings(faults = []) {
  const settings = readFields();
  for (const [name, field] of [
    ["council", firstField("council")],
    ["title", firstField("title")],
    ["deadline", "deadline"],
  ]) {
    if (!settings[name]) faults.push({ field, message: t(`council.needs_${name}`) });
  }
  const isDays = (days) => Number.isInteger(days) && days >= 1;
  for (const name of DAYS.filter((own) => !isDays(settings[own])))
    faults.push({ field: idOf(name), message: t("council.needs_days") });
  if (settings.remind_days && !settings.remind_days.every(isDays))
    faults.push({ field: "remind-days", message: t("council.needs_remind_days") });
  if (faults.length) throw new Failure(faults);
  return settings;
}

export const editedSettings = () => editedSince(opened, readSettings());
export const areSettingsEdited = () => hasEdits(opened, readFields());

/** A date in the past takes effect at once, and so is asked about. */
export const askAboutPastDates = (send) =>
  askIfRefused(send, {
    guard: { only_future: true },
    codes: /^passed_/,
    question: t("council.save_anyway"),
  });
