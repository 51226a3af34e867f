import { post } from "../lib/api.js";
import { byId, showStep } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { onClick, onSubmit } from "../lib/problems.js";
import { fetchSeason, useSeason } from "../lib/season.js";

start(null, async () => {
  useSeason(await fetchSeason());
  onSubmit("lost", async () => {
    await post("visitor/lost-link", { email: byId("email").value, id: byId("id").value });
    showStep("sent", { focus: true });
  });
  onClick("back", () => showStep("form", { focus: true }));
});
