// A form can stay open while a colleague saves the same thing. Only what was edited in it is sent.

import { Failure, post } from "./api.js";
import { confirmed } from "./dom.js";
import { t } from "./wording.js";

/** The fields that differ between two readings of a form. */
export function editedSince(opened, now) {
  const isEdited = ([name, value]) => JSON.stringify(value) !== JSON.stringify(opened[name]);
  return Object.fromEntries(Object.entries(now).filter(isEdited));
}

export const hasEdits = (opened, now) => Object.keys(editedSince(opened, now)).length > 0;

/** The browser asks before the page is left, whenever `isAtRisk()`. */
export function guardTyping(isAtRisk) {
  addEventListener("beforeunload", (event) => {
    if (isAtRisk()) event.preventDefault();
  });
}

const shownSince = new WeakMap();

/** Post with what the form had `seen`. Whoever has been told of a clash can save over it. */
export async function postAsSeen(path, asked, seen) {
  try {
    return await post(path, { ...asked, seen: shownSince.get(seen) ?? seen });
  } catch (failure) {
    if (!failure.present) throw failure;
    shownSince.set(seen, failure.present);
    const [problem] = failure.problems;
    const message = `${problem.message}. ${t("site.save_again")}`;
    throw new Failure([{ ...problem, message }], failure.status);
  }
}

/**
 * `send(guard)` makes the server refuse, with one of these `codes`, what it would otherwise only
 * warn of. The `question` is then asked. Resolves to the answer, or to null if the user drew back.
 */
export async function askIfRefused(send, { guard, codes, question }) {
  try {
    return await send(guard);
  } catch (failure) {
    if (!failure.problems?.every(({ code }) => codes.test(code))) throw failure;
    const said = [...failure.problems.map(({ message }) => message), question];
    return (await confirmed(said.join(" "))) ? send({}) : null;
  }
}
