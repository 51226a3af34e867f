// What the roster says of the candidates in the table, asked for by id and name.

import { Failure, post } from "../lib/api.js";

const answers = new Map();
const keyOf = ({ id, name }) => JSON.stringify([id, name.trim()]);

/** The candidate's details, null if there is no match, or undefined if not asked. */
export const detailsOf = (row) => answers.get(keyOf(row));

/** Returns whether anything new is known. Editing goes on without an answer. */
export async function askAbout(base, rows) {
  const unknown = rows.filter((row) => row.name.trim() && detailsOf(row) === undefined);
  const people = unknown.map(({ id, name }) => ({ id, name }));
  if (people.length === 0) return false;
  try {
    const answer = await post(`${base}/lookups`, { people });
    people.forEach((person, at) => {
      answers.set(keyOf(person), answer.people[at]);
    });
    return true;
  } catch (failure) {
    if (failure instanceof Failure) return false;
    throw failure;
  }
}
