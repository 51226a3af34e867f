// Searching compares letters as the server does, by the server's own table.

const { ignored, letters } = JSON.parse(document.body.dataset.folding);
const IGNORED = new RegExp(`${ignored}|\\p{Cf}`, "gu");
const LETTERS = new RegExp(`[${Object.keys(letters).join("")}]`, "gu");

/** With 0 to 9 for Arabic and Persian digits. */
export const usualDigits = (text) => text.replace(/\p{Nd}/gu, (digit) => letters[digit] ?? digit);

/** Text for searching: one form of each letter, and no marks, hyphens or spaces before a word. */
export function fold(text) {
  return text
    .replace(IGNORED, "")
    .normalize("NFKD")
    .toLowerCase()
    .replace(IGNORED, "")
    .replace(LETTERS, (letter) => letters[letter])
    .replace(/(\d)\p{Pd}(?=\d)/gu, "$1")
    .replace(/[\s\p{Pd}]+/gu, " ")
    .replace(/ (?=\D)/g, "")
    .trim();
}

/** A test of folded texts for what was typed. A phone is found with or without its prefix. */
export function searchFor(typed) {
  const words = typed.split(/\s+/).map(fold).filter(Boolean);
  const digits = /^[-+()\s\d]+$/.test(usualDigits(typed)) ? fold(typed).replace(/\D/g, "") : "";
  const phone = digits.replace(/^0*(972)?0*/, "");
  // A number with its country's code is spaced, and at home is dialled with another prefix.
  const hasPhone = (text) =>
    text.includes(phone) ||
    text.match(/\+[\d ]+/g)?.some((own) => own.replaceAll(" ", "").includes(phone.slice(-8)));
  return (text) =>
    words.every((word) => text.includes(word)) || (phone.length > 3 && hasPhone(text));
}

/** Two people can have one name. */
export const personName = ({ id, name }) => (name ? `${name} (${id})` : id);
