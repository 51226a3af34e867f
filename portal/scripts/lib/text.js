/**
 * Text for searching: without case, vowel points, accents, quote marks or extra spaces. A phone
 * number becomes its digits, as they are dialled from Israel.
 */
export function fold(text) {
  return text
    .normalize("NFKD")
    .replace(/[\p{M}\p{Cf}"'׳״‘’“”]/gu, "")
    .replace(/\+972[\s-]*/g, "0")
    .replace(/(?<=\d)\p{Pd}(?=\d)/gu, "")
    .replace(/[\s\-־]+/g, " ")
    .trim()
    .toLowerCase();
}

/** Two people can have one name. */
export const personName = ({ id, name }) => (name ? `${name} (${id})` : id);
