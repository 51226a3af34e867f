// @ts-check
// People in words, and the news that one of them has changed.

import { inBackground } from "../lib/problems.js";
import { programName, valueName } from "../lib/season.js";
import { personName } from "../lib/text.js";
import { inSentence, t } from "../lib/wording.js";

/** @param {string | null} program */
export const placeName = (program) => (program ? programName(program) : t("council.nowhere"));

/** @param {Model<"Difference">} move */
export function describeMove(move) {
  const places = { before: placeName(move.before), after: placeName(move.after) };
  return t("council.moved", { name: personName(move), ...places });
}

/** @param {Partial<Model<"CandidateDetails">>} person */
export function describe({ name, email, phones = [], attributes = {} }) {
  const details = [name, ...phones, email, ...Object.values(attributes).map(valueName)];
  return details.filter(Boolean).map(inSentence).join(" · ");
}

// A card can change anyone from any page, and the page must then draw its figures again.
export const peopleChanged = () => document.dispatchEvent(new Event("people"));

/** @param {() => unknown} action */
export const whenPeopleChange = (action) =>
  document.addEventListener("people", () => inBackground(action));

// A call changes no figure, and so needs no new summary.
export const callsChanged = () => document.dispatchEvent(new Event("calls"));

/** @param {() => unknown} action */
export const whenCallsChange = (action) =>
  document.addEventListener("calls", () => inBackground(action));
