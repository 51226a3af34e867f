// The page's share of the translation catalogue, with the same rules as on the server.

export const language = document.documentElement.lang;

const messages = JSON.parse(document.body.dataset.wording);

export function t(key, values = {}) {
  const message = (values.count === 1 && messages[`${key}_one`]) || messages[key];
  if (message === undefined) throw new Error(`No message ${key}`);
  const filled = message.replace(/\{(\w+)\}/g, (_, blank) => {
    const value = values[blank];
    // Isolated, so that a name in the other script cannot scramble the sentence around it.
    return typeof value === "number" ? formatNumber(value) : `\u2068${value}\u2069`;
  });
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
  return text[language] ?? Object.values(text)[0];
}
