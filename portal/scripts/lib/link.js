// The personal token. It comes in the address's fragment, and is remembered for this tab alone.

import { inTab, onDevice } from "./storage.js";

let token = "";

export const currentToken = () => token;

/** When a member's link stops working. */
export const linkEnd = () => 1000 * Number(token.split("_")[4]);

// A member's pass is shared by their tabs, and is no use without their link.
const passKey = () => `pass:${token.split("_")[2]}`;
let unstoredPass = null;

export function keepPass(pass) {
  unstoredPass = onDevice.set(passKey(), pass) ? null : pass;
}

/** The token, and after it the pass that an authenticator's code gave, if there is one. */
export function credentials() {
  const pass = token.startsWith("council_") && (unstoredPass ?? onDevice.get(passKey()));
  return pass ? `${token}.${pass}` : token;
}

export function takeToken(role) {
  // Without a full stop, a bracket or a direction mark that came along with the link.
  token = location.hash.slice(1).replace(/([0-9a-f]{40})[^0-9a-z_].*$/, "$1");
  token ||= inTab.get(`token:${role}`) || "";
  // A member who acts for someone must not be taken for them on coming back.
  const isActing = Boolean(token.split("_")[5]);
  if (token.startsWith(`${role}_`) && !isActing) inTab.set(`token:${role}`, token);
  for (const link of document.querySelectorAll("a[data-personal]")) link.hash = token;
  addEventListener("hashchange", () => location.reload());
}
