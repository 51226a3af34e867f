// @ts-check

import { Failure, get } from "../lib/api.js";
import { byId, copy, linkTo, setText, show } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { inBackground, onClick } from "../lib/problems.js";
import { addressOf, factsOf, pageOf, showPicture } from "../lib/program-pages.js";
import { fetchSeason, formatVisit, listingOf, useSeason, whereIs } from "../lib/season.js";
import { inTab } from "../lib/storage.js";
import { inLanguage, inSentence, t } from "../lib/wording.js";

const id = new URLSearchParams(location.search).get("program") ?? "";
const query = `?${new URLSearchParams({ program: id })}`;

/** @param {Model<"PublicSeason">["programs"][number]} listing */
function draw(listing) {
  const [name, page, facts] = [inLanguage(listing.name), pageOf(id), factsOf(id)];
  document.title = name;
  setText("about-name", name);
  setText("about-where", whereIs(listing));
  showPicture(byId("about-logo"), page.logo);
  showPicture(byId("about-picture"), page.picture);
  byId("about-picture").setAttribute("alt", t("page.picture_of", { name }));
  byId("about-facts").replaceChildren(...facts.map((fact) => copy("fact", fact)));
  show("about-facts", facts.length > 0);
  setText("about-description", inLanguage(listing.description));
  show("about-description", listing.description);
  // After Hebrew words, a phone's plus and its groups of digits would change sides.
  const contact = inLanguage(page.contact).replace(/\+?\d[\d -]+\d/g, inSentence);
  setText("about-contact-text", contact);
  show("about-contact", page.contact);
  setText("about-link", t("site.program_site", { name }));
  linkTo(byId("about-link"), listing.link);
  show("about-words", facts.length > 0 || listing.description || page.contact || listing.link);
  show("withdrawn", listing.withdrawn);
}

/** The rest of the page stands without them. */
async function drawDays() {
  try {
    const { days } = await get(`visitor/days?${query.slice(1)}`);
    const items = days.map((day) => copy("day", { time: formatVisit(day), place: day.place }));
    byId("about-days").replaceChildren(...items);
    setText("days-status", t("page.no_days"));
    show("days-status", days.length === 0);
  } catch (failure) {
    if (!(failure instanceof Failure)) throw failure;
    setText("days-status", t("page.days_failed"));
  }
}

async function drawRule() {
  const { rule } = await get(`visitor/rule?${query.slice(1)}`);
  setText("about-rule-text", rule ?? "");
  show("about-rule", rule);
}

async function share() {
  const url = addressOf(id);
  const isDone = (/** @type {Promise<void> | undefined} */ act) =>
    act?.then(
      () => true,
      (failure) => failure.name === "AbortError",
    );
  if (await isDone(navigator.share?.({ title: document.title, url }))) return;
  const isCopied = await isDone(navigator.clipboard?.writeText(url));
  const field = /** @type {HTMLInputElement} */ (byId("address"));
  setText("address-label", t(isCopied ? "page.copied" : "page.address"));
  show("shared", true);
  field.value = url;
  field.focus();
  field.select();
}

start(null, async () => {
  for (const link of document.querySelectorAll("a[data-language], #about-apply")) {
    Object.assign(link, { search: query });
  }
  /** @type {Model<"PublicSeason">} */
  const season = await fetchSeason();
  useSeason(season);
  const listing = listingOf(id);
  show("not-found", !listing);
  show("about", listing);
  if (!listing) return;
  draw(listing);
  onClick("share", share);
  const hasVisits = season.settings.applications && !listing.withdrawn;
  const isCandidate = Boolean(inTab.get("token:candidate"));
  show("visiting", hasVisits);
  show("about-apply", isCandidate && !season.closed);
  show("how-to-apply", !isCandidate && !season.closed);
  if (hasVisits) drawDays();
  if (season.settings.publish_rules && !listing.withdrawn) inBackground(drawRule);
});
