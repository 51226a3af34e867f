import { start } from "../lib/page.js";
import { listPrograms } from "../lib/program-list.js";
import { fetchSeason, useSeason } from "../lib/season.js";

start(null, async () => {
  const season = await fetchSeason();
  useSeason(season);
  listPrograms(season.programs);
});
