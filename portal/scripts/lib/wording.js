// The page's share of the translation catalogue, with the same rules as on the server.

export const language = document.documentElement.lang;

const messages = JSON.parse(document.body.dataset.wording);

/** Each name is isolated, so that one in the other script cannot scramble the text around it. */
export function inSentence(value) {
  if (Array.isArray(value)) return value.map(inSentence).join(", ");
  return typeof value === "number" ? formatNumber(value) : `\u2068${value}\u2069`;
}

/** A blank takes a text, a number or a list. */
export function t(key, values = {}) {
  const message = (values.count === 1 && messages[`${key}_one`]) || messages[key];
  if (message === undefined) throw new Error(`No message ${key}`);
  const filled = message.replace(/\{(\w+)\}/g, (_, blank) => inSentence(values[blank]));
  return filled.replace(/־(?=\u2068[א-ת])/g, "");
}

let numbers;

export function formatNumber(number) {
  numbers ??= new Intl.NumberFormat(language);
  return numbers.format(number);
}

/** A text of the council's, which is one string or one for each language. */
export function inLanguage(text) {
  if (!text || typeof text === "string") return text ?? "";
  // An added language is shown at the address of its fallback.
  return text[language] ?? text[location.pathname.slice(1, 3)] ?? Object.values(text)[0];
}
