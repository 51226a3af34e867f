// @ts-check
// The list of one language's messages: searching it, rewording one, and taking that back.

import {
  actionOf,
  announce,
  byId,
  confirmed,
  copy,
  partOf,
  setText,
  show,
  slotOf,
} from "../lib/dom.js";
import { guardTyping, postAsSeen } from "../lib/edits.js";
import { attempt } from "../lib/problems.js";
import { fold, searchFor } from "../lib/text.js";
import { t } from "../lib/wording.js";

/** @typedef {{ code: string, direction: string, isAdded: boolean }} Chosen */

const AT_ONCE = 10;

/** @type {(id: string) => string} */
const typedIn = (id) => /** @type {HTMLInputElement} */ (byId(id)).value;

/** @param {string} key */
function whereIs(key) {
  if (key.startsWith("mail."))
    return t(key.startsWith("mail.text_") ? "words.in_text" : "words.in_mail");
  return t(/^(problem|refusal)\./.test(key) ? "words.in_error" : "words.in_page");
}

export class Rewordings {
  /** @type {string} */
  #base;
  /** @type {() => void} */
  #onSaved;
  /** @type {Chosen} */
  #chosen = { code: "", direction: "", isAdded: false };
  /** @type {Model<"Rewording">[]} */
  #messages = [];
  /** @type {Map<string, { text: string, seen: object }>} What is being typed, by language and key. */
  #typing = new Map();
  #shown = AT_ONCE;

  /**
   * @param {string} base
   * @param {() => void} onSaved
   */
  constructor(base, onSaved) {
    [this.#base, this.#onSaved] = [base, onSaved];
    for (const id of ["search", "which"]) byId(id).addEventListener("input", () => this.#draw());
    byId("more").addEventListener("click", () => {
      const next = this.#shown;
      this.#draw(next + 3 * AT_ONCE);
      actionOf(byId("messages").children[next], "edit").focus();
    });
    guardTyping(() => this.#typing.size > 0);
  }

  /**
   * @param {Chosen} chosen
   * @param {Model<"Rewording">[]} messages
   */
  open(chosen, messages) {
    [this.#chosen, this.#messages] = [chosen, messages];
    this.#draw();
  }

  #draw(shown = AT_ONCE) {
    const [fits, which] = [searchFor(typedIn("search")), typedIn("which")];
    const found = this.#messages.filter(
      ({ key, usual, own }) =>
        (which === "all" || (which === "own") === Boolean(own)) &&
        fits(fold(`${key} ${usual} ${own ?? ""}`)),
    );
    this.#shown = shown;
    setText("messages-found", t("words.found", { count: found.length }));
    byId("messages").replaceChildren(...found.slice(0, shown).map((own) => this.#item(own)));
    show("more", found.length > shown);
  }

  /** @param {Model<"Rewording">} message */
  #item(message, outcome = "") {
    const { key, usual, own, unfit } = message;
    const { code, direction, isAdded } = this.#chosen;
    const one = key.endsWith("_one") && t("words.for_one");
    const tags = { where: whereIs(key), one, unfit: unfit && t("words.unfit"), outcome };
    const item = copy("rewording", { key, usual, own, ...tags });
    const [form, field] = [item.querySelector("form"), item.querySelector("textarea")];
    const [edit, undo] = [actionOf(item, "edit"), actionOf(item, "undo")];
    const name = `${code} ${key}`;
    const opened = this.#typing.get(name);
    const seen = opened?.seen ?? { messages: { [key]: own } };
    const start = own ?? (isAdded ? "" : usual);

    /** @param {boolean} isOpen */
    const setOpen = (isOpen) => {
      [form.hidden, partOf(item, "tools").hidden] = [!isOpen, isOpen];
      if (!isOpen) this.#typing.delete(name);
    };
    /** @param {string | null} text */
    const save = async (text) => {
      const asked = { language: code, messages: { [key]: text } };
      /** @type {Model<"SavedMessages">} */
      const saved = await postAsSeen(`${this.#base}/messages`, asked, seen);
      Object.assign(message, { own: saved.messages[key], unfit: false });
      setOpen(false);
      const said = t(message.own ? "words.saved" : "words.undone");
      const next = this.#item(message, said);
      item.replaceWith(next);
      actionOf(next, "edit").focus();
      announce(said);
      this.#onSaved();
    };

    Object.assign(field, { id: key, lang: code, dir: direction, value: opened?.text ?? start });
    field.rows = Math.min(12, 2 + Math.ceil(usual.length / 70));
    field.oninput = () => this.#typing.set(name, { text: field.value, seen });
    setOpen(Boolean(opened));
    slotOf(item, "usual").id = `${key}-usual`;
    for (const control of [edit, undo, field])
      control.setAttribute("aria-describedby", `${key}-usual`);
    edit.textContent = t(isAdded ? "words.translate" : "words.reword");
    edit.onclick = () => {
      setOpen(true);
      field.focus();
    };
    actionOf(item, "cancel").onclick = () => {
      field.value = start;
      setOpen(false);
      edit.focus();
    };
    form.onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      // The original, saved as it is, would stop following the nouns.
      const text = !isAdded && field.value === usual ? null : field.value;
      attempt(form.querySelector("[type=submit]"), () => save(text));
    };
    undo.hidden = !own;
    undo.onclick = () =>
      attempt(undo, async () => (await confirmed(t("words.confirm_undo"))) && save(null));
    return item;
  }
}
