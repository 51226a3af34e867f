// The messages and notices that a program has sent, as its staff and the council read them.

import { copy } from "./dom.js";
import { formatDay } from "./season.js";
import { inLanguage, inSentence, t } from "./wording.js";

const ofBatch = ({ kind, candidates, ...rest }) => ({
  ...rest,
  kind: t(`message.${kind}`),
  count: candidates.length,
  names: candidates,
});

const ofNotice = ({ audience, visit, subject, text, ...rest }) => ({
  ...rest,
  kind: t(`message.notice_${audience}`, { day: visit && formatDay(visit) }),
  subject: inLanguage(subject),
  line: inLanguage(text),
});

export function drawSent(box, { batches, notices }) {
  const items = [...batches.map(ofBatch), ...notices.map(ofNotice)]
    .sort((a, b) => Date.parse(b.at) - Date.parse(a.at))
    .map(({ kind, at, count, names, ...slots }) => {
      const title = t("message.batch", { time: formatDay(at), kind, count });
      return copy("batch", { ...slots, title, names: inSentence(names) });
    });
  box.replaceChildren(...(items.length ? items : [t("message.none_sent")]));
}
