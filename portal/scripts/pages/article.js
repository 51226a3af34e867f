import { setText } from "../lib/dom.js";
import { startArticle } from "../lib/page.js";
import { inLanguage } from "../lib/wording.js";

startArticle(({ settings }) => {
  const own = settings[document.querySelector("[data-statement]")?.dataset.statement];
  if (own) setText("statement", inLanguage(own));
});
