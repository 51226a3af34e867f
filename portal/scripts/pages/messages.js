import { byId } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { drawSent } from "../lib/sent.js";
import { Desk } from "../program/desk.js";

start("staff", () =>
  new Desk().start(({ batches }) => drawSent(byId("batches"), batches), ["messages"]),
);
