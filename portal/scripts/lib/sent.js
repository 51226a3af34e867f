// The messages that a program has sent, as its staff and the council read them.

import { copy } from "./dom.js";
import { formatDay } from "./season.js";
import { inSentence, t } from "./wording.js";

export function drawSent(box, batches) {
  const items = batches.map(({ kind, at, author, line, candidates }) => {
    const facts = { time: formatDay(at), kind: t(`message.${kind}`), count: candidates.length };
    const names = inSentence(candidates);
    return copy("batch", { title: t("message.batch", facts), author, line, names });
  });
  box.replaceChildren(...(items.length ? items : [t("message.none_sent")]));
}
