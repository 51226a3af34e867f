// The file of a report, as the staff choose it.

import { chosenFiles } from "../lib/files.js";
import { fieldFailure } from "../lib/problems.js";
import { t } from "../lib/wording.js";

/** A workbook, or its two sheets as CSV files. */
export function chosenReport(input) {
  if (input.files.length > 2) throw fieldFailure("file", t("program.too_many_files"));
  return chosenFiles(input);
}
