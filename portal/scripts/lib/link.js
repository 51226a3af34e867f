// The personal token. It comes in the address's fragment, and is remembered for this tab alone.

import { inTab } from "./storage.js";

let token = "";

export const currentToken = () => token;

export function takeToken(role) {
  token = location.hash.slice(1) || inTab.get(`token:${role}`) || "";
  if (token.startsWith(`${role}_`)) inTab.set(`token:${role}`, token);
  for (const link of document.querySelectorAll("a[data-personal]")) link.hash = token;
  addEventListener("hashchange", () => location.reload());
}
