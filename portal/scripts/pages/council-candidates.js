import { CandidateCard } from "../council/candidate-card.js";
import { Doubts, describe } from "../council/doubts.js";
import { exportFile, watch } from "../council/jobs.js";
import { offerRoster } from "../council/roster.js";
import { offerMailings, pager, startCouncil } from "../council/shell.js";
import { get, post } from "../lib/api.js";
import { byId, copy, fillFigures, fillFolded, setText } from "../lib/dom.js";
import { attempt, onClick, onSubmit } from "../lib/problems.js";
import { formatTime, useSeason } from "../lib/season.js";
import { t } from "../lib/wording.js";

function personItem(card, person) {
  const { handle, id, name, ranked_by: count, mail_failure: failure } = person;
  const lack = count ? t("council.ranked_by", { count }) : t("council.group_missing");
  const tags =
    person.has_submitted && !person.withdrawn
      ? { submitted: t("council.group_submitted") }
      : { missing: person.withdrawn ? t("council.has_withdrawn") : lack };
  const unreached = failure && t(`council.mail_${failure}`);
  const item = copy("person", { name: name ?? id, id, unreached, ...tags });
  const button = item.querySelector("button");
  button.addEventListener("click", () => attempt(button, () => card.open(handle)));
  return item;
}

startCouncil(async ({ base, member }) => {
  const { season, attributes } = await get(`${base}/settings`);
  useSeason(season);
  const search = pager(async (skip) => {
    const asked = { text: byId("text").value, group: byId("group").value, skip };
    const found = await post(`${base}/candidates/search`, asked);
    fillFigures(byId("counts"), found.counts);
    setText("as-of", found.at ? t("council.as_of", { time: formatTime(found.at) }) : "");
    fillFolded("strangers", "council.strangers", found.strangers);
    fillFolded("unconfirmed", "council.unconfirmed", found.unconfirmed.map(describe));
    byId("people").replaceChildren(...found.people.map((person) => personItem(card, person)));
    return found;
  });
  const refresh = async () =>
    watch(await post(`${base}/readiness`), "readiness-job", async () => {
      await Promise.all([search(), doubts.drawDisputes(), doubts.drawDoubts()]);
      byId("readiness-job").replaceChildren();
    });
  const card = new CandidateCard(base, attributes, refresh);
  const doubts = new Doubts(base, (handle, otherId) => card.open(handle, otherId), refresh);

  onSubmit("search", search);
  byId("group").addEventListener("change", ({ target }) => attempt(target, search));
  onClick("refresh", refresh);
  offerMailings(base, member, "candidates");
  onClick("export-links", () => exportFile(base, { file: "links.csv" }, "links-job"));
  await Promise.all([search(), doubts.drawDisputes(), offerRoster(base, refresh)]);
  await refresh();
});
