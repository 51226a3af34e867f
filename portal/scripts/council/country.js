// @ts-check
// The country in the form of settings, and what the form shows only for Israel.

import { byId, show } from "../lib/dom.js";
import { mayReadHebrew, readersZone } from "../lib/reader.js";
import { language } from "../lib/wording.js";

const countries = () => /** @type {HTMLSelectElement} */ (byId("phone_country"));
/** @returns {Record<string, string[]>} */
const zonesByCountry = () => JSON.parse(countries().dataset.zones ?? "{}");

export function listCountries() {
  const names = new Intl.DisplayNames([language], { type: "region" });
  const options = Object.keys(zonesByCountry()).map((code) => new Option(names.of(code), code));
  countries().replaceChildren(...options.sort((a, b) => a.text.localeCompare(b.text, language)));
}

/** A ticked box stays in view, so that it can be unticked. */
export function showWhatApplies() {
  const isIsrael = countries().value === "IL";
  const ids = /** @type {HTMLInputElement} */ (byId("israeli_ids"));
  show("israeli-ids-field", isIsrael || ids.checked || ids === document.activeElement);
  for (const name of ["from", "until"]) show(`shabbat-${name}-field`, isIsrael);
}

/** Where a council's first season differs from the usual one, going by its member's browser. */
export function localSettings() {
  if (mayReadHebrew()) return {};
  const [zones, zone] = [zonesByCountry(), readersZone()];
  const region = new Intl.Locale(navigator.language).maximize().region ?? "";
  const country = Object.keys(zones).find((code) => zones[code].includes(zone));
  return {
    languages: ["en"],
    israeli_ids: false,
    time_zone: zone,
    phone_country: country ?? (region in zones ? region : "US"),
  };
}
