/** Text for searching: without case, vowel points, accents, quote marks or extra spaces. */
export function fold(text) {
  return text
    .normalize("NFKD")
    .replace(/[\p{M}\p{Cf}"'׳״‘’“”]/gu, "")
    .replace(/[\s\-־]+/g, " ")
    .trim()
    .toLowerCase();
}
