import { byId, copy, setText, show } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { detailsOf, formatDay, formatVisit } from "../lib/season.js";
import { fold } from "../lib/text.js";
import { t } from "../lib/wording.js";
import { Desk } from "../program/desk.js";
import { VisitDays } from "../program/visit-days.js";

const WITHOUT = "none";
const ROUTES = ["applicants", "days"];

const desk = new Desk();
const visitDays = new VisitDays(desk, async () => open(await desk.turnTo(desk.program.id, ROUTES)));
let applicants = [];
let days = [];

function drawApplicants() {
  const [words, wanted] = [fold(byId("filter").value).split(" "), byId("of-day").value];
  const fits = (own) => {
    const text = fold([own.name, own.id, own.email, own.phone, detailsOf(own)].join(" "));
    return (
      (!wanted || wanted === (own.day ?? WITHOUT)) && words.every((word) => text.includes(word))
    );
  };
  const rows = applicants.filter(fits).map((own) => {
    const day = days.find(({ id }) => id === own.day);
    return copy("applicant", {
      ...own,
      details: detailsOf(own),
      visit: day && formatDay(day.starts_at),
    });
  });
  byId("rows").replaceChildren(...rows);
  setText("shown", t("visits.shown", { count: rows.length, total: applicants.length }));
}

function open(current) {
  ({ applicants, days } = current);
  const isOn = desk.state.season.settings.applications;
  show("off", !isOn);
  show("days-card", isOn || days.length > 0);
  visitDays.draw(days);
  byId("of-day").replaceChildren(
    new Option(t("visits.any_day"), ""),
    ...days.filter((day) => !day.is_cancelled).map((day) => new Option(formatVisit(day), day.id)),
    new Option(t("visits.no_visit"), WITHOUT),
  );
  show("no-applicants", applicants.length === 0);
  show("applicants", applicants.length > 0);
  drawApplicants();
}

start("staff", async () => {
  await desk.start(open, ROUTES);
  for (const id of ["filter", "of-day"]) byId(id).addEventListener("input", drawApplicants);
});
