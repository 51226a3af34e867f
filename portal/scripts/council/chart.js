// Registrations and lists over time.

import { byId, copy } from "../lib/dom.js";
import { formatNumber, language, t } from "../lib/wording.js";

const WEEK = 7 * 86_400_000;
const dayFormat = new Intl.DateTimeFormat(language === "en" ? "en-GB" : language, {
  day: "numeric",
  month: "short",
  timeZone: "UTC",
});

/** A round number, whose half is whole too. */
function topFor(count) {
  const unit = 10 ** Math.max(Math.floor(Math.log10(count)) - 1, 0) * (count > 100 ? 10 : 2);
  return Math.ceil(count / unit) * unit;
}

function label(id, texts) {
  texts.forEach((text, at) => {
    byId(id).children[at].textContent = text;
  });
}

export function drawChart(days) {
  const points = days.map((own) => ({ ...own, time: Date.parse(own.day) }));
  const [first, last] = [points[0], points.at(-1)];
  const top = topFor(last.registered);
  const x = ({ time }) => (100 * (time - first.time)) / (last.time - first.time);
  for (const line of ["registered", "listed"]) {
    const path = `M${points.map((point) => `${x(point)} ${100 - (100 * point[line]) / top}`).join("L")}`;
    byId("chart").querySelector(`.line.${line}`).setAttribute("d", path);
    byId("chart").querySelector(`.area.${line}`).setAttribute("d", `${path}V100H0Z`);
  }
  label("chart-counts", [top, top / 2, 0].map(formatNumber));
  const [start, middle, end] = [first.time, (first.time + last.time) / 2, last.time].map(
    dayFormat.format,
  );
  label("chart-days", [start, middle === start ? "" : middle, end]);
  byId("chart-lines").ariaLabel = t("desk.chart", { ...last, day: dayFormat.format(last.time) });
  const weekOf = ({ time }) => Math.floor((last.time - time) / WEEK);
  const weekly = points.filter(
    (point, at) => point === last || weekOf(point) !== weekOf(points[at + 1]),
  );
  const row = ({ time, registered, listed }) =>
    copy("day-row", {
      day: dayFormat.format(time),
      registered: formatNumber(registered),
      listed: formatNumber(listed),
    });
  byId("chart-rows").replaceChildren(...weekly.reverse().map(row));
}
