// Between a moment and what a datetime-local field holds, in the season's time zone.

/** What a clock in this zone shows at that moment, as a datetime-local field wants it. */
export function toClock(moment, timeZone) {
  if (!moment) return "";
  return new Date(moment).toLocaleString("sv-SE", { timeZone }).replace(" ", "T").slice(0, 16);
}

export function fromClock(clock, timeZone) {
  if (!clock) return null;
  const wanted = Date.parse(`${clock}Z`);
  const offsetAt = (moment) => Date.parse(`${toClock(moment, timeZone)}Z`) - moment;
  // Twice, since the first guess can fall on the other side of a change of clocks.
  return new Date(wanted - offsetAt(wanted - offsetAt(wanted))).toISOString();
}
