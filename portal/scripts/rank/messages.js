// @ts-check
// Programs' messages to a candidate. Those that this device has not shown yet are announced.

import { byId, copy, setText, show, slotOf } from "../lib/dom.js";
import { formatTime } from "../lib/season.js";
import { onDevice } from "../lib/storage.js";
import { t } from "../lib/wording.js";

/** @param {Model<"ShownMessage">[]} messages */
export function listMessages(messages) {
  const items = messages.map(({ subject, at, paragraphs, linked }) => {
    const item = copy("message", { subject, time: formatTime(at), text: paragraphs.join("\n\n") });
    // Few messages have a link, and each can be read without it.
    if (linked)
      import("../lib/prose.js").then(
        ({ wordsOf }) => slotOf(item, "text").replaceChildren(...wordsOf(linked)),
        () => {},
      );
    return item;
  });
  byId("message-list").replaceChildren(...items);
}

/**
 * Returns what to call once they have been shown.
 * @param {Model<"ShownMessage">[]} messages
 * @param {Model<"CandidateState">} state
 */
export function drawMessages(messages, { handle, acting }) {
  const key = `messages:${handle}`;
  const count = messages.length - (onDevice.get(key) ?? 0);
  listMessages(messages);
  show("tab-messages", messages.length > 0);
  setText("new-messages", t("rank.new_messages", { count }));
  show("new-messages", count > 0);
  return () => {
    show("new-messages", false);
    if (!acting) onDevice.set(key, messages.length);
  };
}
