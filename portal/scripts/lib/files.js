// @ts-check
// The files that someone has chosen, as one upload.

import { fieldFailure } from "./problems.js";
import { contentOf } from "./submitting.js";
import { t } from "./wording.js";

/** @type {(file: File) => Promise<string>} */
function inBase64(file) {
  const reader = new FileReader();
  reader.readAsDataURL(file);
  return new Promise((done) => {
    reader.onload = () => done(String(reader.result).split(",")[1] ?? "");
  });
}

/**
 * One file as it is, or several packed into one.
 * @param {HTMLInputElement} input
 */
export async function chosenFiles(input) {
  const chosen = [...(input.files ?? [])];
  if (chosen.length === 0) throw fieldFailure(input.id, t("site.choose_file"));
  // Chosen afresh each time, since a corrected file must be read again.
  const contents = await Promise.all(chosen.map(contentOf)).finally(() => {
    input.value = "";
  });
  if (contents.length === 1) return contents[0];
  const pack = async (/** @type {File} */ file) => ({
    name: file.name,
    base64: await inBase64(file),
  });
  const files = await Promise.all(contents.map(pack));
  return new File([JSON.stringify({ files })], chosen.map((file) => file.name).join(", "));
}
