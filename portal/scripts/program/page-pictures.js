// @ts-check
// The logo and the picture of a program's page. Each is saved at once, apart from the form.

import { Failure, post } from "../lib/api.js";
import { byId, confirmed, setText, show } from "../lib/dom.js";
import { drawPageEdits } from "../lib/page-edits.js";
import { attempt, fieldFailure, onClick } from "../lib/problems.js";
import { showPicture } from "../lib/program-pages.js";
import { upload } from "../lib/submitting.js";
import { t } from "../lib/wording.js";

/** @typedef {"logo" | "picture"} Kind */
/** @typedef {`programs/${string}/page`} Path */

/** @type {Kind[]} */
const KINDS = ["logo", "picture"];

/** @type {{ path: Path, logo: string | null, picture: string | null }} */
let shown;

/** @type {(kind: Kind, name: string | null) => void} */
function draw(kind, name) {
  shown[kind] = name;
  showPicture(byId(`${kind}-shown`), name);
  show(`${kind}-remove`, name);
}

/** @type {(path: Path, page: Model<"PageParts">) => void} */
export function drawPictures(path, page) {
  shown = { path, logo: null, picture: null };
  for (const kind of KINDS) {
    draw(kind, page[kind]);
    setText(`${kind}-status`, "");
  }
}

/**
 * @param {Kind} kind
 * @param {(path: Path, seen: Record<string, string | null>) => Promise<Model<"OwnPage">>} send
 */
async function change(kind, send) {
  const { path, [kind]: name } = shown;
  const [field, status] = [`${kind}-file`, `${kind}-status`];
  try {
    const { page, edits } = await send(path, { [kind]: name });
    if (shown.path !== path) return; // another program was picked meanwhile
    draw(kind, page[kind]);
    drawPageEdits(edits);
    setText(status, t("page.saved"));
  } catch (failure) {
    setText(status, "");
    if (!(failure instanceof Failure)) throw failure;
    for (const problem of failure.problems) problem.field = field;
    if (!failure.present || shown.path !== path) throw failure;
    draw(kind, /** @type {string | null} */ (failure.present[kind]));
    throw fieldFailure(field, t("page.picture_changed"));
  }
}

export function offerPictures() {
  for (const kind of KINDS) {
    const input = /** @type {HTMLInputElement} */ (byId(`${kind}-file`));
    input.addEventListener("change", async () => {
      const file = input.files?.[0];
      if (!file) return;
      setText(`${kind}-status`, t("page.uploading"));
      input.disabled = true;
      await attempt(input, () =>
        change(kind, async (path, seen) =>
          post(`${path}/submissions`, { ticket: await upload(path, file), kind, seen }),
        ),
      );
      Object.assign(input, { disabled: false, value: "" });
      if (document.activeElement === document.body) input.focus({ preventScroll: true });
    });
    onClick(`${kind}-remove`, async () => {
      if (!(await confirmed(t("page.confirm_remove")))) return;
      await change(kind, (path, seen) => post(path, { [kind]: null, seen }));
      input.focus();
    });
  }
}
