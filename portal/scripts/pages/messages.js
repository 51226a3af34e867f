import { byId } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { drawSent } from "../lib/sent.js";
import { desk } from "../program/desk.js";

start("staff", () => desk.start((sent) => drawSent(byId("batches"), sent), ["messages"]));
