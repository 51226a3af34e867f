import { DeadlineDay } from "../council/deadline-day.js";
import { follow } from "../council/jobs.js";
import { drawPrograms } from "../council/programs.js";
import { get, post } from "../lib/api.js";
import { byId, setText, show } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { fieldFailure, onClick, onSubmit } from "../lib/problems.js";
import { formatTime, useSeason } from "../lib/season.js";
import { submit } from "../lib/submitting.js";
import { t } from "../lib/wording.js";

function drawStatus({ season, phase, rankings, candidates, missing }) {
  const programs = season.programs.length;
  useSeason(season);
  setText("phase", t(`site.phase_${phase}`));
  setText("deadline", formatTime(season.settings.deadline));
  setText("rankings", t("site.of", { part: rankings, whole: candidates }));
  setText("reports", t("site.of", { part: programs - missing.length, whole: programs }));
}

start("council", async () => {
  const { name, current } = await get("council");
  setText("greeting", t("site.hello", { name }));
  show("no-season", !current);
  show("season", current);
  if (!current) return;

  const base = `council/seasons/${current}`;
  const refresh = async () => {
    const overview = await get(base);
    drawStatus(overview);
    day.draw(overview);
    await drawPrograms(base);
  };
  const day = new DeadlineDay(base, refresh);
  onSubmit("roster", async () => {
    const [file] = byId("roster-file").files;
    if (!file) throw fieldFailure("roster-file", t("site.choose_file"));
    const job = await submit(`${base}/roster`, file, 0);
    byId("roster").reset();
    await follow(base, job, "people-job", refresh);
  });
  onClick("export-links", async () =>
    follow(base, await post(`${base}/links`), "people-job", () => {}),
  );
  await refresh();
});
