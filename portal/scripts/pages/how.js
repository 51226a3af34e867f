import { byId, setText, show } from "../lib/dom.js";
import { startArticle } from "../lib/page.js";
import { t } from "../lib/wording.js";

const stages = [...document.querySelectorAll(".stage")];
let current = 0;

function draw() {
  for (const [at, stage] of stages.entries()) stage.hidden = at !== current;
  byId("previous").setAttribute("aria-disabled", current === 0);
  byId("next").setAttribute("aria-disabled", current === stages.length - 1);
  setText("position", t("site.of", { part: current + 1, whole: stages.length }));
}

function turn(step) {
  if (!stages[current + step]) return;
  current += step;
  draw();
  stages[current].querySelector("h3").focus();
}

byId("previous").addEventListener("click", () => turn(-1));
byId("next").addEventListener("click", () => turn(1));
show("stepper", true);
draw();
startArticle(({ settings: { mechanism, choice }, commitment, seed }) => {
  const rules = [`mechanism_${mechanism}`, `choice_${choice}`];
  setText("mechanism", rules.map((key) => t(`site.${key.replaceAll("-", "_")}`)).join(" · "));
  setText("commitment", commitment);
  setText("seed", seed ?? "");
  show("seed-fact", seed);
  show("checking-facts", true);
});
