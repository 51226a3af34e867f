import { setText, show } from "../lib/dom.js";
import { drawOwnPage, endWaiting } from "../lib/own-page.js";
import { start } from "../lib/page.js";
import { fetchSeason, formatTime, useSeason } from "../lib/season.js";
import { inLanguage, t } from "../lib/wording.js";

function phaseOf(season) {
  if (season.released) return "released";
  return season.closed || new Date() > new Date(season.settings.deadline) ? "closed" : "open";
}

function showFact(id, text) {
  setText(id, text ?? "");
  show(`${id}-fact`, text);
}

start(null, async () => {
  const season = await fetchSeason();
  const { deadline, results_expected: expected, public_draw } = season.settings;
  useSeason(season);
  drawOwnPage("home", season);
  setText("phase", t(`site.phase_${phaseOf(season)}`));
  show("to-register", phaseOf(season) === "open" && season.settings.registration);
  show("to-result", phaseOf(season) !== "open");
  setText("deadline", formatTime(deadline));
  showFact("expected", expected && !season.released ? formatTime(expected) : null);
  showFact("draw", inLanguage(public_draw));
}).finally(endWaiting);
