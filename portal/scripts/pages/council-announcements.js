import { dropDrafts, keepDraft, noteTyping } from "../council/drafts.js";
import { fillText, readText } from "../council/fields.js";
import { watch } from "../council/jobs.js";
import { sizeInWords } from "../council/mailings.js";
import { sayDone } from "../council/outcomes.js";
import { startCouncil } from "../council/shell.js";
import { Failure, get, post } from "../lib/api.js";
import { fromClock, toClock } from "../lib/clock.js";
import { byId, confirmed, copy, partOf, setText, show, showStep } from "../lib/dom.js";
import { inBackground, onClick, onSubmit } from "../lib/problems.js";
import { bannerNow, formatDay, timeZone, useSeason } from "../lib/season.js";
import { inTab } from "../lib/storage.js";
import { inLanguage, t } from "../lib/wording.js";

const LIMITS = JSON.parse(byId("writing").dataset.limits);
const query = new URLSearchParams(location.search);

let base;
let season;
let selection = {};
let datesAhead;
let draft;

const audienceOption = (key) => byId("audience").querySelector(`[value="${key}"]`);
const addressees = () => ({
  audience: byId("audience").value,
  ...(byId("audience").value === "selection" && selection),
});
const hasBanner = () => byId("with-banner").checked || !byId("audience").value;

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
  ({ season, dates_ahead: datesAhead } = answer);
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
      banner.until && t("announce.will_show_until", { time: formatDay(banner.until) }),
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
    await post(`${base}/banner`, { banner, seen: { banner: season.banner }, only_future: true });
  } catch (failure) {
    if (failure.present) await load();
    if (failure.code === "passed_banner_until") showStep("write");
    throw failure;
  }
}

async function send() {
  const { mail, banner } = draft;
  if (banner) await setBanner(banner);
  const job = mail && (await post(`${base}/announcements`, mail));
  byId("writing").reset();
  if (mail.audience === "selection") inTab.set("selection", null);
  byId("audience").value = mail ? "candidates" : "";
  dropDrafts(byId("writing"));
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
  fillText("sms", null);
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

function offerAudiences(canMail) {
  const { base: of, ...kept } = inTab.get("selection") ?? {};
  selection = of === base ? kept : {};
  const hasSelection = Object.keys(selection).length > 0;
  const isOffered = (key) =>
    !key ||
    (canMail &&
      ({ selection: hasSelection, placed: season.released, unplaced: season.released }[key] ??
        true));
  for (const own of byId("audience").options) own.hidden = own.disabled = !isOffered(own.value);
  byId("audience").value = canMail ? "candidates" : "";
  show("cannot-mail", !canMail);
}

/** What the address asks for goes into the draft once, so that a reload does not undo any edit. */
async function takeUpQuery() {
  const moved = query.getAll("moved");
  const dates = datesAhead.filter((date) => moved.includes(date));
  const isWritten = ["subject", "text", "sms", "banner"].some(readText);
  history.replaceState(null, "", `${location.pathname}${location.hash}`);
  show("not-ahead", dates.length < moved.length);
  if (query.has("selection") && !audienceOption("selection").hidden)
    byId("audience").value = "selection";
  if (dates.length && (!isWritten || (await confirmed(t("announce.confirm_replace")))))
    tellOfMoved(dates);
  noteTyping(byId("writing"));
}

startCouncil(async (context) => {
  ({ base } = context);
  await load();
  offerAudiences(context.member.can_mail || context.member.can_text);
  show("sms-fields", context.member.can_text);
  for (const [name, limit] of Object.entries(LIMITS)) {
    for (const input of document.querySelectorAll(`#writing [id^=${name}-][lang]`))
      input.maxLength = limit;
  }
  keepDraft(byId("writing"), `${base}/announcements`);
  byId("writing").addEventListener("change", ({ target }) => {
    if (["writing", "audience", "with-banner"].includes(target.id)) inBackground(drawAudience);
  });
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
  inBackground(() => takeUpQuery().then(drawAudience));
});
