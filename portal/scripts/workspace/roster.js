// What the roster says of the candidates in the table, asked for by id and name.
// Applicants have shown theirs already.

import { Failure, post } from "../lib/api.js";

const answers = new Map();
let isRefused = false;
const keyOf = ({ id, name }) => JSON.stringify([id, name.trim()]);

/** The candidate's details, null if there is no match, or undefined if not asked. */
export const rosterOf = (row) =>
  row.isMisnamed ? null : (row.applicant ?? answers.get(keyOf(row)));

/** Returns whether anything new is known. Editing goes on without an answer. */
export async function askAbout(base, rows) {
  const unknown = rows.filter((row) => row.name.trim() && rosterOf(row) === undefined);
  const people = unknown.map(({ id, name }) => ({ id, name }));
  if (people.length === 0 || isRefused) return false;
  try {
    const answer = await post(`${base}/lookups`, { people });
    people.forEach((person, at) => {
      answers.set(keyOf(person), answer.people[at]);
    });
    return true;
  } catch (failure) {
    if (!(failure instanceof Failure)) throw failure;
    isRefused = !failure.isUncertain;
    return false;
  }
}
