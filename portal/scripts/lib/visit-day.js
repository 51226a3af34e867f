// A visit day as its program and the council see it.

import { formatVisit } from "./season.js";
import { t } from "./wording.js";

export const isToCome = (day) => !(day.is_cancelled || day.is_past);
export const hasNoDay = ({ days }) => !days.some(isToCome);

/** The slots of parts/visit_day.html. */
export function slotsOfDay(day) {
  const { place, limit, booked: count, is_cancelled: isCancelled } = day;
  const booked = t(limit ? "visits.booked_of" : "visits.booked", { count, limit });
  const tag = isCancelled ? { cancelled: t("visits.day_cancelled") } : { booked };
  return { time: formatVisit(day), place, ...tag };
}
