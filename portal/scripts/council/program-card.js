// One program's card: its report, promises, visit days, team, messages, link and details.

import { get, post } from "../lib/api.js";
import { byId, confirmed, copy, fillProblems, setText, show } from "../lib/dom.js";
import { editedSince, postAsSeen } from "../lib/edits.js";
import { drawPageEdits } from "../lib/page-edits.js";
import { attempt, fieldFailure, onClick, onSubmit } from "../lib/problems.js";
import { addressOf } from "../lib/program-pages.js";
import { formatDay, programName } from "../lib/season.js";
import { drawSent } from "../lib/sent.js";
import { slotsOfDay } from "../lib/visit-day.js";
import { formatNumber, t } from "../lib/wording.js";
import { dropDrafts, keepDraft } from "./drafts.js";
import { closeDrawer, openDrawer } from "./drawer.js";
import { fillText, firstField, readText } from "./fields.js";
import { sayDone, showLink } from "./outcomes.js";
import { drawPartyTools } from "./party-tools.js";
import { fillFacts, fillTags, standingTag } from "./tables.js";

const TEXTS = ["name", "institution", "place", "description"];

/** With no entry, the form adds a program. */
function fillForm(entry) {
  Object.assign(byId("program-id"), { value: entry?.id ?? "", readOnly: Boolean(entry) });
  for (const name of TEXTS) fillText(name, entry?.[name]);
  byId("link").value = entry?.link ?? "";
  byId("listed-seats").value = entry?.seats ?? "";
  byId("emails").value = entry?.emails.join(", ") ?? "";
  byId("withdrawn").checked = entry?.withdrawn ?? false;
}

function readForm() {
  const id = byId("program-id").value.trim();
  const link = byId("link").value.trim();
  return {
    id,
    ...Object.fromEntries(TEXTS.map((name) => [name, readText(name)])),
    link: link ? link.replace(/^(?!https?:\/\/)/, "https://") : null,
    ...(byId("listed-seats").value && { seats: Number(byId("listed-seats").value) }),
    emails: byId("emails")
      .value.split(/[\s,;]+/)
      .filter(Boolean),
    withdrawn: byId("withdrawn").checked,
  };
}

export const standingOf = ({ entry, submission }) =>
  entry.withdrawn ? "withdrawn" : submission ? "submitted" : "no_report";

/** Its standing, and then whatever is worth a look. */
export function tagsOf(program) {
  const { submission, mail_failure: failure, unsubmitted, extension, entry } = program;
  const count = submission?.warnings.length;
  return [
    standingTag(standingOf(program)),
    unsubmitted && [t("council.unsubmitted"), "warning"],
    failure && [t("council.group_unreached"), "late"],
    entry.emails.length === 0 && [t("card.no_address"), "plain"],
    count && [t("site.warnings", { count }), "plain"],
    program.is_extended && [t("council.extension", { time: formatDay(extension) }), "good"],
  ];
}

export class ProgramCard {
  #base;
  #refresh;
  #program;
  #opened;
  #seen;

  /** `refresh` draws the table again, and resolves to its programs. */
  constructor(base, refresh) {
    this.#base = base;
    this.#refresh = refresh;
    byId("sent").addEventListener("toggle", ({ target }) => {
      if (target.open)
        attempt(target, async () =>
          drawSent(target.lastElementChild, await get(`${this.#path}/messages`)),
        );
    });
    onClick("edit-team", () => this.#actOn("team"));
    onClick("edit-page", () => this.#actOn("program-page"));
    onSubmit("program-form", async () => {
      const { warnings } = await this.#save(readForm());
      dropDrafts(byId("program-form"));
      await refresh();
      closeDrawer(byId("program"));
      sayDone(t("council.saved"), warnings);
    });
  }

  /** A link to one of the program's own pages, on which the member acts for it. */
  async #actOn(page) {
    const link = new URL((await post(`${this.#path}/act`)).link);
    const { id } = this.#program;
    const own = new URL(`${page}.html?${new URLSearchParams({ program: id })}${link.hash}`, link);
    showLink(t("council.acting_link", { name: programName(id) }), own.href);
  }

  async #save(form) {
    const [path, seen] = [`${this.#base}/programs`, this.#seen];
    const needsId = fieldFailure("program-id", t("council.needs_program_id"));
    if (!form.id) throw needsId;
    if (!form.name) throw fieldFailure(firstField("name"), t("council.needs_name"));
    if (seen) {
      const entry = { ...seen[form.id], ...editedSince(this.#opened, form) };
      return postAsSeen(path, { programs: [entry] }, seen);
    }
    return post(path, { programs: [form], seen: { [form.id]: null } }).catch((failure) => {
      throw failure.present ? needsId : failure;
    });
  }

  get #path() {
    return `${this.#base}/programs/${this.#program.handle}`;
  }

  /** With no program, the card adds one. */
  open(program) {
    fillForm(program?.entry);
    this.#opened = program && readForm();
    this.#seen = program && { [program.id]: program.entry };
    byId("program-details").open = !program;
    byId("sent").open = false;
    byId("sent").lastElementChild.replaceChildren();
    show("of-program", program);
    setText("program-name", t("council.add_program"));
    fillTags(byId("program-tags"), []);
    if (program) this.#draw(program);
    else byId("program-tools").replaceChildren();
    keepDraft(byId("program-form"), program ? this.#path : `${this.#base}/programs`);
    openDrawer(byId("program"));
    byId("program-heading").focus();
  }

  /** For what arrives after the card has opened. */
  update(programs) {
    const own = byId("of-program").offsetParent && this.#program;
    if (own) this.#drawFacts(programs.find(({ id }) => id === own.id));
  }

  #draw(program) {
    const { id, submission, promises } = program;
    const name = programName(id);
    const again = async () => this.#draw((await this.#refresh()).find((own) => own.id === id));
    this.#program = program;
    setText("program-name", name);
    this.#drawFacts(program);
    drawPageEdits(program.page_edits);
    byId("view-page").href = addressOf(id);
    fillProblems(byId("program-warnings"), submission?.warnings ?? []);
    show("promises", promises.length > 0);
    byId("promise-list").replaceChildren(
      ...promises.map((promise) => this.#promise(promise, name, again)),
    );
    drawPartyTools("program-tools", this.#path, name, program, again);
  }

  #drawFacts(program) {
    const { entry, submission, activity } = program;
    fillTags(byId("program-tags"), tagsOf(program));
    const facts = [
      [t("table.email"), entry.emails.join(", ")],
      [
        t("table.submitted_at"),
        submission && [formatDay(submission.receipt.at), submission.by].filter(Boolean).join(" · "),
      ],
      [t("site.receipt_code"), submission?.receipt.code],
      [t("table.seats"), submission && formatNumber(submission.capacity)],
      [t("table.ranked"), submission && formatNumber(submission.ranked)],
      [t("table.applicants"), activity && formatNumber(activity.applicants)],
      [t("table.unanswered"), activity?.applicants && formatNumber(activity.unanswered)],
    ];
    fillFacts(byId("program-facts"), facts);
    const { days = [], colleagues = [] } = activity ?? {};
    const colleague = ({ name, email, is_director: isDirector }) =>
      copy("colleague", { name, email, role: isDirector && t("visits.director") });
    byId("day-list").replaceChildren(...days.map((day) => copy("day", slotsOfDay(day))));
    byId("team-list").replaceChildren(...colleagues.map(colleague));
    show("program-days", days.length > 0);
    show("no-team", activity && colleagues.length === 0);
  }

  #promise(promise, program, again) {
    const item = copy("promise", promise);
    item.querySelector("button").addEventListener("click", ({ currentTarget }) =>
      attempt(currentTarget, async () => {
        if (!(await confirmed(t("council.confirm_lift", { candidate: promise.name, program }))))
          return;
        await post(`${this.#path}/lift`, { candidate: promise.id });
        await again();
        sayDone(t("council.saved"));
      }),
    );
    return item;
  }
}
