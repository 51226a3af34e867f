// @ts-check
// Whose extension holds up a run, each with the way to their card, where it can be ended.

import { get } from "../lib/api.js";
import { byId, copy, setText, show } from "../lib/dom.js";
import { attempt } from "../lib/problems.js";
import { formatDay, programName } from "../lib/season.js";
import { personName } from "../lib/text.js";
import { t } from "../lib/wording.js";
import { programLink } from "./navigation.js";
import { openCandidate } from "./shell.js";

/** @param {Model<"Extended">} party */
function itemOf({ side, handle, id, name, until }) {
  const isProgram = side === "program";
  const item = copy("extended", {
    name: isProgram ? programName(id) : personName({ id, name }),
    until: t("council.extension", { time: formatDay(until) }),
  });
  const button = item.querySelector("button");
  const open = () => (isProgram ? location.assign(programLink(id)) : openCandidate(handle));
  button.addEventListener("click", () => attempt(button, open));
  return item;
}

/**
 * @param {`council/seasons/${string}`} base
 * @param {boolean} mayBeAny Whether there is any need to ask.
 */
export async function drawExtensions(base, mayBeAny) {
  const running = mayBeAny ? (await get(`${base}/extensions`)).extensions : [];
  setText("extensions-text", t("council.open_extensions", { count: running.length }));
  byId("extension-list").replaceChildren(...running.map(itemOf));
  show("extensions", running.length > 0);
}
