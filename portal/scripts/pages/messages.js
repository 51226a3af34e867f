import { get, post } from "../lib/api.js";
import { byId, confirmed, copy, setText, show } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { fieldFailure, onSubmit } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { Desk } from "../program/desk.js";

const MAY_GET = {
  suitable: () => true,
  reserved: (entry) => entry.rank === 0,
  declined: (entry) => entry.rank === null,
};

const desk = new Desk();
const form = byId("compose");
let report;
let told;

const chosenKind = () => form.elements.kind.value;
const boxes = () => [...form.querySelectorAll("[name=recipient]")];

function recipient({ candidate: id }) {
  const last = told.has(id) ? t("message.last_told", { kind: t(`message.${told.get(id)}`) }) : "";
  const item = copy("recipient", { id, name: report.names[id], told: last });
  item.querySelector("input").value = id;
  return item;
}

function draw() {
  const kind = chosenKind();
  const entries = report.program.ranking.filter(
    (entry) => MAY_GET[kind](entry) && told.get(entry.candidate) !== kind,
  );
  setText("words", t(`message.${kind}_text`, { program: programName(desk.program.id) }));
  byId("recipient-list").replaceChildren(...entries.map(recipient));
  byId("all").checked = false;
  show("all-field", entries.length > 1);
  show("nobody", entries.length === 0);
  show("others-field", kind !== "reserved");
}

async function open(current) {
  report = current.report;
  show("sent", false);
  show("compose", false);
  show("no-report", !report && desk.isOpen);
  if (!report || !desk.isOpen) return;
  told = new Map(Object.entries((await get(`${desk.base}/messages`)).told));
  show("kind-reserved", desk.state.season.settings.choice === "2019");
  form.reset();
  draw();
  show("compose", true);
}

async function send() {
  const kind = chosenKind();
  const others = kind === "reserved" ? [] : byId("others").value.split(/[\s,;]+/);
  const ticked = boxes().filter((box) => box.checked);
  const candidates = [...ticked.map((box) => box.value), ...others.filter(Boolean)];
  const count = candidates.length;
  if (count === 0) throw fieldFailure("recipients", t("message.choose_somebody"));
  if (!(await confirmed(t("message.confirm", { count, kind: t(`message.${kind}`) })))) return;
  const answer = await post(`${desk.base}/messages`, {
    kind,
    candidates,
    line: byId("line").value,
  });
  told = new Map(Object.entries(answer.told));
  // A personal line is meant for these recipients alone.
  byId("line").value = "";
  byId("others").value = "";
  draw();
  setText("sent", t("message.sent", { count }));
  show("sent", true);
  byId("sent").focus();
}

start("staff", async () => {
  await desk.start(open, ["report"]);
  form.addEventListener("change", ({ target }) => {
    if (target.name === "kind") draw();
    if (target.id === "all") for (const box of boxes()) box.checked = target.checked;
  });
  onSubmit("compose", send);
});
