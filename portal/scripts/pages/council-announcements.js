import { fillText, readText } from "../council/fields.js";
import { watch } from "../council/jobs.js";
import { sizeInWords } from "../council/mailings.js";
import { sayDone, startCouncil } from "../council/shell.js";
import { Failure, get, post } from "../lib/api.js";
import { fromClock, toClock } from "../lib/clock.js";
import { byId, confirmed, copy, partOf, setText, show, showStep } from "../lib/dom.js";
import { attempt, inBackground, onClick, onSubmit } from "../lib/problems.js";
import { bannerNow, formatDay, timeZone, useSeason } from "../lib/season.js";
import { inTab } from "../lib/storage.js";
import { inLanguage, t } from "../lib/wording.js";

const LIMITS = JSON.parse(byId("writing").dataset.limits);
const query = new URLSearchParams(location.search);

let base;
let season;
let selection = {};
let draft;

const audienceOption = (key) => byId("audience").querySelector(`[value="${key}"]`);
const addressees = () => ({
  audience: byId("audience").value,
  ...(byId("audience").value === "selection" && selection),
});
const hasBanner = () => byId("with-banner").checked || !byId("audience").value;

const draftSlot = () => `announcement:${base}`;

const stateOf = (field) => (field.type === "checkbox" ? "checked" : "value");

/** A draft outlives a visit to another page, until it is sent. It keeps its audience. */
function keepDraft(isNewSelection) {
  const fields = [...byId("writing").querySelectorAll("input, textarea, select")];
  const { values = {} } = inTab.get(draftSlot()) ?? {};
  if (isNewSelection || audienceOption(values.audience)?.hidden) delete values.audience;
  for (const field of fields) if (field.id in values) field[stateOf(field)] = values[field.id];
  const keep = () => {
    const typed = fields.map((field) => [field.id, field[stateOf(field)]]);
    inTab.set(draftSlot(), { values: Object.fromEntries(typed), selection });
  };
  byId("writing").addEventListener("input", keep);
  if (isNewSelection) keep();
}

function drawSent(announcements, justSent) {
  const items = announcements.map(
    ({ at, by, audience, words, sms, count, waiting, failed, job }) => {
      const facts = t("announce.facts", {
        time: formatDay(at),
        by,
        audience: audienceOption(audience).text,
        count,
      });
      return [
        copy("sent-item", {
          subject: inLanguage(words.subject),
          text: inLanguage(words.text),
          sms: sms && `${t("council.by_text")}: ${inLanguage(sms)}`,
          waiting: waiting > 0 && t("announce.waiting", { count: waiting }),
          failed: failed > 0 && t("announce.failed", { count: failed }),
          facts,
        }),
        job,
      ];
    },
  );
  byId("sent-list").replaceChildren(...items.map(([item]) => item));
  for (const [item, job] of items) {
    if (job && (job.state !== "done" || job.problems.length || job.id === justSent))
      watch(job, partOf(item, "job"), job.state === "done" ? undefined : () => load(justSent));
  }
  show("none-sent", items.length === 0);
}

async function load(justSent) {
  const answer = await get(`${base}/announcements`);
  ({ season } = answer);
  useSeason(season);
  setText("banner-now-text", inLanguage(season.banner?.text));
  show("banner-now", bannerNow());
  drawSent(answer.announcements, justSent);
}

async function drawAudience() {
  const asked = addressees();
  show("mail-fields", asked.audience);
  show("banner-fields", hasBanner());
  setText("size", asked.audience && t("site.loading"));
  const size =
    asked.audience &&
    (await post(`${base}/announcements/audience`, { ...asked, sms: readText("sms") }));
  if (asked.audience !== byId("audience").value) return size;
  setText("size", size && sizeInWords(size));
  const areAsked = size.candidates && season.settings.ask_parent !== "no";
  show("parents-field", size.parents || areAsked);
  return size;
}

function readDraft() {
  const needed = [
    ...(byId("audience").value ? ["subject", "text"] : []),
    ...(hasBanner() ? ["banner"] : []),
  ];
  const faults = needed
    .filter((name) => !readText(name))
    .map((name) => ({
      field: `${name}-${season.settings.languages[0]}`,
      message: t(`announce.needs_${name}`),
    }));
  if (faults.length) throw new Failure(faults);
  const words = { subject: readText("subject"), text: readText("text") };
  const toParents = byId("to-parents").checked && !byId("parents-field").hidden;
  return {
    words,
    mail: byId("audience").value && {
      ...addressees(),
      ...words,
      to_parents: toParents,
      sms: readText("sms"),
    },
    banner: hasBanner() && {
      text: readText("banner"),
      until: fromClock(byId("banner-until").value, timeZone()),
    },
  };
}

async function preview() {
  const size = await drawAudience();
  draft = readDraft();
  const { mail, banner } = draft;
  const parents = mail.to_parents && t("announce.parents", { count: size.parents });
  const previews = season.settings.languages.map((code) => {
    const own = (text) => text && (typeof text === "string" ? text : text[code]);
    const element = copy(`preview-${code}`, {
      subject: own(mail.subject),
      text: own(mail.text),
      sms: mail.sms && `${t("council.by_text")}: ${own(mail.sms) ?? inLanguage(mail.sms)}`,
      banner: own(banner.text),
    });
    partOf(element, "mail").hidden = !mail;
    return element;
  });
  byId("previews").replaceChildren(...previews);
  setText(
    "will-do",
    [
      mail && sizeInWords(size),
      mail.sms && !size.phones && t("announce.no_phones"),
      parents,
      mail && t("announce.final"),
      banner && t("announce.will_show"),
    ]
      .filter(Boolean)
      .join(" "),
  );
  setText("send", t(mail ? "announce.send" : "announce.show"));
  show("trial", mail);
  show("done", false);
  showStep("preview", { focus: true });
}

async function setBanner(banner) {
  try {
    await post(`${base}/banner`, { banner, seen: { banner: season.banner } });
  } catch (failure) {
    if (failure.present) await load();
    throw failure;
  }
}

async function send() {
  const { mail, banner } = draft;
  if (banner) await setBanner(banner);
  const job = mail && (await post(`${base}/announcements`, mail));
  byId("writing").reset();
  inTab.set(draftSlot(), null);
  byId("audience").value = mail ? "candidates" : "";
  showStep("write");
  await Promise.all([load(job.id), drawAudience()]);
  sayDone(t(mail ? "announce.on_its_way" : "announce.shown"));
}

/** Settings sends the council here with the dates that it has moved. */
function tellOfMoved(dates) {
  const said = { subject: {}, text: {} };
  for (const code of season.settings.languages) {
    const options = { dateStyle: "full", timeStyle: "short", timeZone: timeZone() };
    const format = new Intl.DateTimeFormat(code === "en" ? "en-GB" : code, options);
    const words = dates.map((date) => byId(`moved-${date}-${code}`).dataset);
    said.subject[code] = words[0].subject;
    said.text[code] = words
      .map(({ text }, at) => `${text} ${format.format(new Date(season.settings[dates[at]]))}.`)
      .join("\n");
  }
  fillText("subject", said.subject);
  fillText("text", said.text);
  fillText(
    "banner",
    Object.fromEntries(
      Object.entries(said.text).map(([code, text]) => [code, text.replaceAll("\n", " ")]),
    ),
  );
  const last = Math.max(...dates.map((date) => Date.parse(season.settings[date])));
  byId("banner-until").value = toClock(last, timeZone());
  byId("to-parents").checked = true;
  if (!audienceOption("everyone").hidden) byId("audience").value = "everyone";
}

/** Returns whether the member has just come from a table, with a selection. */
function offerAudiences(canMail) {
  const { base: of, ...kept } = inTab.get("selection") ?? {};
  const isNew = query.has("selection") && of === base;
  selection = isNew ? kept : (inTab.get(draftSlot())?.selection ?? {});
  const hasSelection = Object.keys(selection).length > 0;
  const isOffered = (key) =>
    !key ||
    (canMail &&
      ({ selection: hasSelection, placed: season.released, unplaced: season.released }[key] ??
        true));
  for (const own of byId("audience").options) own.hidden = own.disabled = !isOffered(own.value);
  byId("audience").value = canMail ? (isNew ? "selection" : "candidates") : "";
  show("cannot-mail", !canMail);
  return isNew;
}

startCouncil(async (context) => {
  ({ base } = context);
  await load();
  const isNewSelection = offerAudiences(context.member.can_mail || context.member.can_text);
  show("sms-fields", context.member.can_text);
  for (const [name, limit] of Object.entries(LIMITS)) {
    for (const input of document.querySelectorAll(`#writing [id^=${name}-][lang]`))
      input.maxLength = limit;
  }
  const moved = query
    .getAll("moved")
    .filter((date) => byId(`moved-${date}-en`) && season.settings[date]);
  keepDraft(isNewSelection);
  if (moved.length) tellOfMoved(moved);
  for (const id of ["audience", "with-banner"])
    byId(id).addEventListener("change", ({ target }) =>
      attempt(target.parentElement, drawAudience),
    );
  onSubmit("writing", preview);
  onSubmit("trial", async () => {
    await post(`${base}/announcements/test`, { ...draft.words, address: byId("address").value });
    sayDone(t("announce.test_sent"));
  });
  onClick("send", send);
  onClick("edit", () => showStep("write", { focus: true }));
  onClick("remove-banner", async () => {
    if (!(await confirmed(t("announce.confirm_remove")))) return;
    await setBanner(null);
    await load();
  });
  inBackground(drawAudience);
});
