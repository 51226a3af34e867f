// The workspace's page: its parts, and the buttons that lead from one to another.

import { AccountView } from "../lib/account.js";
import { download, get, post } from "../lib/api.js";
import { byId, setText, showStep } from "../lib/dom.js";
import { attempt, onClick, onSubmit } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { upload } from "../lib/submitting.js";
import { t } from "../lib/wording.js";
import { desk } from "../program/desk.js";
import { chosenReport } from "../program/files.js";
import { writeNotice } from "../program/notice-form.js";
import { addPasted, addTyped } from "./adding.js";
import { Candidates } from "./candidates.js";
import { Card } from "./card.js";
import { allChanges, asChanges, Changes } from "./changes.js";
import { Compose } from "./compose.js";
import { offerOldDraft } from "./old-draft.js";
import { Populations } from "./populations.js";
import { Reporting } from "./reporting.js";
import { Rule } from "./rule.js";
import { doubtfulScores, ranksFromScores } from "./scores.js";
import { Session } from "./session.js";

const session = new Session(desk, draw);
const candidates = new Candidates(desk, (id, focusId) => card.open(id, focusId));
const card = new Card(desk, session, candidates);
const reporting = new Reporting(desk, session, candidates.table);
const changes = new Changes((count) => backWith(t("editor.applied", { count })));
const rule = new Rule();
let populations;

function draw() {
  for (const part of [populations, rule, candidates, card, reporting]) part.draw();
}

export function open(answer) {
  session.open(answer);
  const { workspace } = session;
  populations ??= new Populations(desk.state);
  populations.open(workspace);
  rule.open(workspace);
  candidates.open(workspace);
  setText("outcome", "");
  showStep("start");
  reporting.draw();
  byId("write").hidden = !desk.isOpen;
  offerOldDraft(desk, workspace, changes);
}

function backWith(outcome) {
  candidates.table.list();
  showStep("start");
  setText("outcome", outcome);
  byId("outcome").focus();
}

function offerExcel() {
  const account = new AccountView((checked) => {
    const warnings = checked?.warnings.map(({ message }) => message);
    if (checked || account.isShown)
      changes.show(session.workspace, "file", checked?.changes ?? null, { warnings });
  });
  onClick("download", async () => {
    await session.workspace.requireSaved();
    await download(`${desk.base}/workspace.xlsx`, `${programName(desk.program.id)}.xlsx`);
  });
  byId("upload").addEventListener("click", () => byId("file").click());
  byId("file").addEventListener("change", () =>
    attempt(byId("upload"), async () => {
      const { base } = desk;
      const file = await chosenReport(byId("file"));
      await session.workspace.requireSaved();
      const ticket = await upload(base, file);
      if (base !== desk.base) return;
      await account.open((readAs) =>
        allChanges((skip) =>
          post(`${base}/workspace/changes?skip=${skip}`, { ticket, read_as: readAs }),
        ),
      );
    }),
  );
}

function offerMessages() {
  const compose = new Compose(desk, async (outcome) => {
    candidates.table.select([]);
    await session.workspace.sync().catch(() => {});
    backWith(outcome);
  });
  onClick("write", async () => {
    await session.workspace.requireSaved();
    compose.open(session.workspace, candidates.requireSelected());
  });
  onClick("write-notice", () => {
    const people = candidates.requireSelected();
    // A row with an applicant's id beside another name may be about someone else.
    const ids = people.filter(({ isMisnamed }) => !isMisnamed).map(({ id }) => id);
    return writeNotice({
      base: desk.base,
      to: { audience: "selection", candidates: ids },
      ticked: people.length,
      title: t("notice.title_selection"),
      onSent(outcome) {
        candidates.table.select([]);
        backWith(outcome);
      },
    });
  });
  onClick("unanswered", () => candidates.table.filterBy("applied", "no_answer"));
}

onSubmit("add", () => candidates.table.reveal(addTyped(session.workspace)));
onSubmit("paste", async () => {
  await addPasted(session.workspace, desk.base);
  candidates.table.list();
});
onClick("from-scores", async () => {
  const { workspace } = session;
  await workspace.requireSaved();
  if (workspace !== session.workspace) return;
  const warnings = doubtfulScores(workspace);
  changes.show(workspace, "scores", asChanges(workspace, ranksFromScores(workspace)), { warnings });
});
onClick("see-differences", async () => {
  const [{ workspace }, { base }] = [session, desk];
  await workspace.requireSaved();
  const answer = await allChanges((skip) => get(`${base}/workspace/unsubmitted?skip=${skip}`));
  if (base === desk.base) changes.show(workspace, "submitted", answer.changes);
});
byId("tools").addEventListener("click", ({ currentTarget: button }) => {
  button.ariaExpanded = button.ariaExpanded !== "true";
});
for (const button of document.querySelectorAll("[data-back]")) {
  button.addEventListener("click", () => showStep("start", { focus: true }));
}
offerExcel();
offerMessages();
