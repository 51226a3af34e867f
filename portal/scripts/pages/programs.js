import { Failure, get } from "../lib/api.js";
import { actionOf, byId, setText, show, slotOf } from "../lib/dom.js";
import { currentToken, takeToken } from "../lib/link.js";
import { start } from "../lib/page.js";
import { attempt } from "../lib/problems.js";
import { listPrograms } from "../lib/program-list.js";
import { fetchSeason, programName, useSeason } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { Applying, fetchApplications, visitLine } from "../rank/applying.js";

/** The page is public, so a link that no longer works leaves the reader a visitor. */
async function asCandidate() {
  takeToken("candidate");
  if (!currentToken()) return [];
  return Promise.all([get("candidate"), fetchApplications()]).catch((failure) => {
    if (failure instanceof Failure && [401, 403].includes(failure.status)) return [];
    throw failure;
  });
}

function offerApplying(cards, first) {
  const ownOf = (state, id) => state.applications.find(({ program }) => program === id);
  const applying = new Applying((state, id) => {
    draw(state);
    const key = ownOf(state, id) ? "applying.applied" : "applying.cancelled";
    setText("applied-text", t(key, { name: programName(id) }));
    show("applied", true);
    byId("applied").focus();
  });

  function draw(state) {
    for (const [id, card] of cards) {
      const [own, button] = [ownOf(state, id), actionOf(card, "apply")];
      for (const [slot, text] of Object.entries({
        met: t("applying.has_applied"),
        visit: own && visitLine(own),
      })) {
        Object.assign(slotOf(card, slot), { textContent: text, hidden: !own });
      }
      button.hidden = !state.can_apply;
      button.textContent = t(own ? "applying.change" : "applying.apply");
      button.ariaLabel = t(own ? "applying.change_at" : "applying.apply_to", {
        name: programName(id),
      });
      button.onclick = () => attempt(button, () => applying.open(id, own));
    }
  }
  draw(first);
  // A program's own page sends here whoever wants to apply to it.
  const wanted = cards.get(new URLSearchParams(location.search).get("program"));
  if (wanted) history.replaceState(null, "", location.pathname + location.hash);
  if (wanted && first.can_apply) setTimeout(() => actionOf(wanted, "apply").click());
}

start(null, async () => {
  const [candidate, applications] = await asCandidate();
  const season = candidate?.season ?? (await fetchSeason());
  useSeason(season, candidate?.acting);
  const first = new Set(applications?.applications.map(({ program }) => program));
  const cards = listPrograms(season.programs, { first });
  show("how-to-apply", !candidate && season.settings.applications && !season.closed);
  if (candidate) offerApplying(cards, applications);
});
