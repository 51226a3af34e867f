// Starting a page: loading, and then its content or the reason why there is none.

import { Failure } from "./api.js";
import { byId, setText, show } from "./dom.js";
import { takeToken } from "./link.js";
import { fetchSeason, useSeason } from "./season.js";
import { guardDoubleTaps } from "./taps.js";
import { t } from "./wording.js";

/** `role` is whose link the page needs, if anyone's. */
export async function start(role, load) {
  if (role) takeToken(role);
  guardDoubleTaps();
  document.addEventListener("click", jumpWithinPage);
  byId("reload").addEventListener("click", () => location.reload());
  try {
    await load();
    show("content", true);
  } catch (failure) {
    explain(failure);
    if (!(failure instanceof Failure)) throw failure;
    if (role) fetchSeason().then(useSeason, () => {});
  } finally {
    show("loading", false);
    requestAnimationFrame(centreMenu);
  }
}

/** On a phone the staff's menu is one line that scrolls. */
function centreMenu() {
  const current = document.querySelector(".tabs [aria-current]");
  if (!current) return;
  const [tab, menu] = [current, current.parentElement].map((own) => own.getBoundingClientRect());
  current.parentElement.scrollLeft += tab.x + tab.width / 2 - (menu.x + menu.width / 2);
}

/** For a page whose text stands without a season. `load` gets the season, if there is one. */
export function startArticle(load = () => {}) {
  show("loading", false);
  return start(null, async () => {
    const season = await fetchSeason().catch(() => null);
    if (season) useSeason(season);
    if (season) load(season);
  });
}

function explain(failure) {
  show("content", false);
  const isLink = [401, 403].includes(failure.status) && !failure.needsCode;
  setText("unavailable-title", t(isLink ? "site.link_problem" : "site.not_loaded"));
  const reason = failure instanceof Failure ? failure.message : t("site.page_fault");
  setText("unavailable-reason", reason);
  show("reload", !isLink);
  for (const link of document.querySelectorAll("[data-for-lost-link]")) link.hidden = !isLink;
  show("unavailable", true);
}

// The fragment holds the token, so a link within the page must not replace it.
function jumpWithinPage(event) {
  const target = event.target.closest("a[href^='#']")?.getAttribute("href").slice(1);
  if (target) {
    event.preventDefault();
    byId(target).scrollIntoView({ block: "center" });
    byId(target).focus({ preventScroll: true });
  }
}
