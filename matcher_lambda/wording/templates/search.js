// The search box of the report that is a file of its own. Every sentence is already in it.

const SHOWN = 40;
const box = document.getElementById("question");
// The server has folded what each answer is about, and gives its table for what is typed.
const { ignored, letters } = JSON.parse(box.dataset.folding);
const marks = new RegExp(`${ignored}|\\p{Cf}`, "gu");
const tidy = (text) =>
  [...text.replace(marks, "").normalize("NFKD").toLowerCase().replace(marks, "")]
    .map((letter) => letters[letter] ?? letter)
    .join("");
const answers = [...document.getElementById("answers").content.children];
const texts = answers.map((answer) => answer.dataset.about);

box.addEventListener("input", () => {
  const words = tidy(box.value).split(/\s+/).filter(Boolean);
  const fits = (_, at) => words.length > 0 && words.every((word) => texts[at].includes(word));
  const found = answers.filter(fits).slice(0, SHOWN);
  document.getElementById("found").replaceChildren(...found.map((one) => one.cloneNode(true)));
  document.getElementById("nothing").hidden = found.length > 0 || words.length === 0;
});
