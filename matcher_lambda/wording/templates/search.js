// The search box of the report that is a file of its own. Every sentence is already in it.

const SHOWN = 40;
const tidy = (text) => text.toLowerCase().replace(/\p{Cf}/gu, "");
const answers = [...document.getElementById("answers").content.children];
const texts = answers.map((answer) => tidy(answer.dataset.about));
const box = document.getElementById("question");

box.addEventListener("input", () => {
  const words = tidy(box.value).split(/\s+/).filter(Boolean);
  const fits = (_, at) => words.length > 0 && words.every((word) => texts[at].includes(word));
  const found = answers.filter(fits).slice(0, SHOWN);
  document.getElementById("found").replaceChildren(...found.map((one) => one.cloneNode(true)));
  document.getElementById("nothing").hidden = found.length > 0 || words.length === 0;
});
