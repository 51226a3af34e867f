// What the clock will send, when, and to how many.

import { byId, copy, setText, show } from "../lib/dom.js";
import { formatDay } from "../lib/season.js";
import { t } from "../lib/wording.js";

export function drawAgenda(
  { remind_days: days, counted_at: countedAt, planned },
  most = planned.length,
) {
  const rows = planned.slice(0, most).map(({ at, purpose, channel, count }) =>
    copy("plan", {
      time: formatDay(at),
      what: `${t(`outbox.plan_${purpose}`)} · ${t(`outbox.count_${channel}`, { count })}`,
    }),
  );
  byId("planned").replaceChildren(...rows);
  show("no-reminders", days.length === 0);
  show("nothing-planned", days.length > 0 && rows.length === 0);
  setText("agenda-hint", t("outbox.agenda_hint", { time: formatDay(countedAt) }));
  show("agenda-hint", rows.length > 0);
}
