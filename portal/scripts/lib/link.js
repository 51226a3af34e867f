// The personal token. It comes in the address's fragment, and is remembered for this tab alone.

import { inTab } from "./storage.js";

let token = "";

export const currentToken = () => token;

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
