// @ts-check
// A candidate's applications and visits, on their own page.

import { byId, copy, setText, show } from "../lib/dom.js";
import { attempt } from "../lib/problems.js";
import { programName } from "../lib/season.js";
import { t } from "../lib/wording.js";
import { Applying, visitLine } from "./applying.js";

/** @typedef {Model<"OwnApplications">} Applied */

/**
 * @param {Applied} first
 * @param {(latest: Applied) => void} onChange
 */
export function offerApplications(first, onChange) {
  const applying = new Applying((/** @type {Applied} */ state) => {
    draw(state);
    onChange(state);
    byId("applications-heading").focus();
  });

  /** @param {Applied} applied */
  function draw({ can_apply: canApply, applications }) {
    const items = applications.map((own) => {
      const name = programName(own.program);
      const item = copy("application", { name, visit: visitLine(own) });
      const button = item.querySelector("button");
      button.ariaLabel = t("applying.change_at", { name });
      button.addEventListener("click", () =>
        attempt(button, () => applying.open(own.program, own)),
      );
      return item;
    });
    byId("application-list").replaceChildren(...items);
    setText("to-programs", t(items.length ? "applying.apply_more" : "applying.apply_first"));
    show("to-programs", canApply);
    show("no-applications", items.length === 0);
    show("tab-visits", canApply || items.length > 0);
  }
  draw(first);
}
