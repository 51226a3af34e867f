// The season's public details: the council's name, its programs and its times.

import { Failure, fetchPatiently, noAnswer } from "./api.js";
import { byId, copy, setText, show } from "./dom.js";
import { inLanguage, language, t } from "./wording.js";

let season = null;

export async function fetchSeason() {
  const { response, body } = await fetchPatiently("/season.json");
  // An earlier version's file stays on the site until the season next changes.
  if (response.ok) return { facts: [], pages: {}, ...JSON.parse(await body.text()) };
  if (response.status !== 404) throw noAnswer(response.status);
  throw new Failure([{ code: "no_season", message: t("site.no_season") }], 404);
}

/** Put the council's name on the page, and use this season's programs and time zone. */
export function useSeason(latest, acting) {
  season = latest;
  const { council, title, contact, languages, logo } = season.settings;
  setText("council-name", inLanguage(council));
  setText("season-title", inLanguage(title));
  setText("contact-text", contact ?? "");
  show("contact", contact);
  if (logo) byId("logo").src = logo;
  setText("acting-banner", acting ? t("site.acting", { name: acting }) : "");
  show("acting-banner", acting);
  setText("news-banner", inLanguage(bannerNow()));
  show("news-banner", bannerNow());
  show("demo-banner", season.kind === "demo");
  show("rehearsal-banner", season.kind === "rehearsal");
  document.body.dataset.languages = languages.join(" ");
  for (const link of document.querySelectorAll("[data-language]")) {
    link.hidden = !languages.includes(link.dataset.language);
  }
}

export function bannerNow() {
  const { text, until } = season.banner ?? {};
  return until && new Date(until) < new Date() ? undefined : text;
}

export const currentSeason = () => season;
export const allPrograms = () => season?.programs ?? [];
export const listingOf = (id) => season.programs.find((program) => program.id === id);
export const programName = (id) => inLanguage(listingOf(id)?.name ?? id);

export function whereIs(listing) {
  return [listing.institution, listing.place].filter(Boolean).map(inLanguage).join(" · ");
}

const formats = new Map();

/** In the season's time zone, wherever the reader is. A format is slow to make, and so is kept. */
export function timeFormat(options) {
  const zoned = { ...options, timeZone: timeZone() };
  const [key, locale] = [JSON.stringify(zoned), language === "en" ? "en-GB" : language];
  if (!formats.has(key)) formats.set(key, new Intl.DateTimeFormat(locale, zoned));
  return formats.get(key);
}

export function formatTime(moment, { seconds = false } = {}) {
  const format = timeFormat({
    weekday: "long",
    day: "numeric",
    month: "long",
    year: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    second: seconds ? "2-digit" : undefined,
    timeZoneName: "shortGeneric",
  });
  const inBrackets = ({ type, value }) => (type === "timeZoneName" ? `(${value})` : value);
  return format.formatToParts(new Date(moment)).map(inBrackets).join("");
}

export const timeZone = () => season.settings.time_zone;

export function whenToReturn() {
  const expected = season.settings.results_expected;
  return expected ? t("site.return_at", { time: formatTime(expected) }) : t("site.return_later");
}

export function receiptOf({ code, at, by_council: isCouncils = false }) {
  const by = isCouncils && t("site.by_council");
  return copy("receipt", { code, by, time: formatTime(at, { seconds: true }) });
}

export function attributeName(attribute) {
  const isStandard = ["gender", "school", "city", "region"].includes(attribute);
  return isStandard ? t(`site.attribute_${attribute}`) : attribute;
}

export function valueName(value) {
  return value === "male" || value === "female" ? t(`site.${value}`) : value;
}

export function formatDay(moment) {
  return timeFormat({ dateStyle: "medium", timeStyle: "short" }).format(new Date(moment));
}

export function formatVisit({ starts_at: start, ends_at: end }) {
  const isThisYear = new Date(start).getFullYear() === new Date().getFullYear();
  const format = timeFormat({
    ...(!isThisYear && { year: "numeric" }),
    weekday: "long",
    day: "numeric",
    month: "long",
    hour: "2-digit",
    minute: "2-digit",
  });
  return format.formatRange(new Date(start), new Date(end));
}
