// The two letters of a program's avatar.

// Nearly every name has some of these, so they tell no program from another.
const COMMON = /^(ה?מכינ[הת]|ה?קדם|ה?צבאית|the|of|pre|military|mechinat?|academy|program(me)?)$/i;
// A short word, such as "הר", may begin with a ה of its own.
const ARTICLE = /^ה(?=[א-ת]{3})/;

export function initialsOf(name) {
  const all = name.replace(/['"׳״\p{M}]/gu, "").match(/[\p{L}\p{N}]+/gu) ?? [];
  const telling = all.filter((word) => !COMMON.test(word));
  const words = (telling.length ? telling : all).map((word) => [...word.replace(ARTICLE, "")]);
  const letters = words.length === 1 ? words[0].slice(0, 2) : words.slice(-2).map(([one]) => one);
  return letters.join("").toUpperCase();
}
