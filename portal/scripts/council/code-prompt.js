// Asking a member for their authenticator's code, or leading them through setting one up.

import { Failure, postWithLink } from "../lib/api.js";
import { byId, setText, show } from "../lib/dom.js";
import { keepPass } from "../lib/link.js";

let asking = null;

/** Resolves to whether they now have a pass. Requests that wait together share one prompt. */
export function askForCode({ isFirst }) {
  asking ??= ask(isFirst).finally(() => {
    asking = null;
  });
  return asking;
}

async function ask(isFirst) {
  const dialog = byId("code-dialog");
  const first = isFirst ? await postWithLink("council/authenticator/setup") : null;
  for (const part of dialog.querySelectorAll("[data-for]")) {
    part.hidden = part.dataset.for !== (first ? "setup" : "code");
  }
  if (first) {
    byId("code-qr").src = first.qr;
    setText("code-key", first.key.match(/.{4}/g).join(" "));
  }
  byId("code-cancel").onclick = () => dialog.close();
  byId("code-form").onsubmit = (event) => {
    event.preventDefault();
    send(first?.setup);
  };
  showProblem("");
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((closed) => dialog.addEventListener("close", closed, { once: true }));
  byId("code-form").reset();
  byId("code-qr").removeAttribute("src");
  setText("code-key", "");
  return dialog.returnValue === "passed";
}

async function send(setup) {
  const button = byId("code-form").querySelector("[type=submit]");
  if (button.classList.contains("busy")) return;
  button.classList.add("busy");
  showProblem("");
  try {
    const path = `council/authenticator/${setup ? "confirm" : "pass"}`;
    keepPass((await postWithLink(path, { setup, code: byId("code-digits").value })).text);
    byId("code-dialog").close("passed");
  } catch (failure) {
    if (!(failure instanceof Failure)) throw failure;
    showProblem(failure.message);
    byId("code-digits").focus();
    byId("code-digits").select();
  } finally {
    button.classList.remove("busy");
  }
}

function showProblem(message) {
  setText("code-problem", message);
  show("code-problem", message);
  byId("code-digits").setAttribute("aria-invalid", Boolean(message));
}
