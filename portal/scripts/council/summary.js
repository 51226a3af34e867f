// The server's summary of all candidates, which a job brings up to date.

import { post } from "../lib/api.js";
import { byId } from "../lib/dom.js";
import { follow } from "./jobs.js";

const FRESH = 60_000;

export const isStale = (at) => !at || Math.abs(Date.now() - Date.parse(at)) > FRESH;

/** The job shows in `box` until `redraw` has put its figures on the page. */
export async function refreshSummary(base, box, redraw, route = "readiness") {
  await follow(await post(`${base}/${route}`), box, async () => {
    byId(box).firstElementChild.hidden = true;
    await redraw();
  });
}
