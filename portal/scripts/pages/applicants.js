import { byId, show } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { timeFormat } from "../lib/season.js";
import { desk } from "../program/desk.js";
import { VisitDays } from "../program/visit-days.js";
import { CheckIn } from "../workspace/check-in.js";
import { Session } from "../workspace/session.js";

const checkIn = new CheckIn();
const session = new Session(desk, () => checkIn.draw());
const visitDays = new VisitDays(desk, async () => {
  await session.workspace.sync();
  draw();
});

function draw() {
  const { days } = session.workspace.contents;
  const isOn = desk.state.season.settings.applications;
  show("off", !isOn);
  show("days-card", isOn || days.length > 0);
  visitDays.draw(days);
  checkIn.open(session.workspace);
  const date = (moment) => timeFormat({ dateStyle: "short" }).format(new Date(moment));
  const isToday = (day) => !day.is_cancelled && date(day.starts_at) === date(Date.now());
  if (days.some(isToday)) byId("parts").prepend(byId("check-in"));
}

function open(answer) {
  session.open(answer);
  draw();
}

start("staff", () => desk.start(open, ["workspace"]));
