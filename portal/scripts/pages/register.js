import { get, post } from "../lib/api.js";
import { byId, setText, show, showStep } from "../lib/dom.js";
import { Form } from "../lib/form.js";
import { start } from "../lib/page.js";
import { onClick, onSubmit } from "../lib/problems.js";
import { useSeason } from "../lib/season.js";
import { inTab } from "../lib/storage.js";
import { fold } from "../lib/text.js";
import { t } from "../lib/wording.js";

const TEXTS = ["name", "id", "email", "phone", "parent_email", "school", "city"];
const BOXES = ["other_id", "unlisted", "parent_consents"];
const form = byId("registration");
const genders = [...form.querySelectorAll("[name=gender]")];

const isOfAnswer = ({ place }) => place.field?.startsWith("answer-");

function read() {
  const gender = genders.find((radio) => radio.checked)?.value ?? "";
  const texts = TEXTS.map((name) => [name, byId(name).value]);
  const boxes = BOXES.map((name) => [name, byId(name).checked]);
  return { ...Object.fromEntries([...texts, ...boxes]), gender };
}

function fill(typed) {
  for (const name of TEXTS) byId(name).value = typed[name] ?? "";
  for (const name of BOXES) byId(name).checked = typed[name];
  for (const radio of genders) radio.checked = radio.value === typed.gender;
}

async function offerForm() {
  const asking = await get("visitor/registration");
  const { season, is_open: isOpen, schools, cities } = asking;
  const where = { drafts: inTab, key: "registration" };
  let answers = new Form(byId("answers"), asking, where);
  const regions = new Map(Object.entries(cities).map(([city, region]) => [fold(city), region]));
  const follow = () => {
    const region = regions.get(fold(byId("city").value));
    setText("region-line", region ? t("site.region_is", { region }) : "");
    const isDigits = season.settings.israeli_ids && !byId("other_id").checked;
    byId("id").inputMode = isDigits ? "numeric" : "text";
    inTab.set("registration", read());
  };
  useSeason(season);
  byId("school-list").append(...schools.map((name) => new Option("", name)));
  byId("city-list").append(...Object.keys(cities).map((name) => new Option("", name)));
  show("unlisted-field", schools.length + regions.size > 0);
  show("other-id-field", season.settings.israeli_ids);
  for (const name of ["phone", "parent"]) {
    const asked = season.settings[`ask_${name}`];
    show(`${name}-field`, ["optional", "required"].includes(asked));
    show(`${name}-optional`, asked === "optional");
  }
  fill(inTab.get("registration") ?? read());
  follow();
  form.addEventListener("input", follow);
  onSubmit("registration", async () => {
    await post("visitor/registration", { ...read(), answers: answers.edits }).catch(
      async (failure) => {
        // The questions may have changed since the page was opened.
        if (failure.status === 422 && failure.problems.some(isOfAnswer))
          answers = new Form(byId("answers"), await get("visitor/registration"), where);
        answers.mark(failure.problems ?? []);
        throw failure;
      },
    );
    answers.dropDraft();
    inTab.set("registration", null);
    setText("sent-to", byId("email").value);
    showStep("sent", { focus: true });
  });
  onClick("back", () => showStep("form", { focus: true }));
  showStep(isOpen ? "form" : "closed");
}

async function confirm() {
  const { season, token } = await post("claim");
  useSeason(season);
  if (!token) showStep("referred");
  else location.replace(`${season.released ? "result" : "rank"}.html#${token}`);
}

if (location.hash.length > 1) start("claim", confirm);
else start(null, offerForm);
addEventListener("hashchange", () => location.reload());
