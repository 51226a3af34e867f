// @ts-check

import { drawOwnPage, endWaiting } from "../lib/own-page.js";
import { startArticle } from "../lib/page.js";
import { currentSeason } from "../lib/season.js";

startArticle(() => drawOwnPage("questions", currentSeason())).finally(endWaiting);
