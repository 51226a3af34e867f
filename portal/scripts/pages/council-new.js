import { localSettings } from "../council/country.js";
import { dropDrafts, keepDraft } from "../council/drafts.js";
import { pageLink, rememberSeason } from "../council/navigation.js";
import {
  askAboutPastDates,
  fillSettings,
  followChoices,
  readSettings,
} from "../council/settings-form.js";
import { startCouncil } from "../council/shell.js";
import { get, post } from "../lib/api.js";
import { byId, show } from "../lib/dom.js";
import { onSubmit } from "../lib/problems.js";
import { useSeason } from "../lib/season.js";
import { t } from "../lib/wording.js";

startCouncil(
  () => {},
  async ({ base, id: earlier }) => {
    const last = earlier && (await get(`${base}/settings`)).season;
    if (last) useSeason(last);
    const { usual, idPattern } = byId("settings").dataset;
    fillSettings({
      ...JSON.parse(usual),
      ...(last ? last.settings : localSettings()),
      title: null,
      deadline: null,
      results_expected: null,
      confirm_by: null,
      public_draw: null,
    });
    show("copy-field", earlier);
    show("no-season", false);
    show("other-season", false);
    keepDraft(byId("settings"), "council/seasons");
    followChoices();
    onSubmit("settings", async () => {
      const id = byId("season-id").value.trim().toLowerCase();
      const isValid = new RegExp(`^${idPattern}$`).test(id);
      const faults = isValid ? [] : [{ field: "season-id", message: t("council.season_id_hint") }];
      const after = earlier && byId("copy").checked ? earlier : null;
      const asked = { id, settings: readSettings(faults), after, show: byId("show-now").checked };
      const open = (guard) => post("council/seasons", { ...asked, ...guard });
      if (!(await askAboutPastDates(open))) return;
      dropDrafts(byId("settings"));
      rememberSeason(id);
      location.assign(pageLink("council.html"));
    });
  },
);
