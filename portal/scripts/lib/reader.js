// @ts-check
// With no season to go by, the browser says whether its reader may want Hebrew.
// The front door loads this in any browser, so it has no recent syntax.

export const readersZone = () => Intl.DateTimeFormat().resolvedOptions().timeZone;

export const mayReadHebrew = () =>
  document.documentElement.lang === "he" ||
  /Jerusalem|Tel_Aviv|Israel/.test(readersZone()) ||
  navigator.languages.some((tag) => /^(he|iw)\b|-IL$/.test(tag));
