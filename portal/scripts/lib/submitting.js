// The three steps of submitting: get a ticket, post the file to the bucket, submit the ticket.

import { Failure, fetchPatiently, noAnswer, post } from "./api.js";
import { language, t } from "./wording.js";

const UPLOAD_PATIENCE = 180_000;

/** Post the file, and return the ticket with which to submit it. */
export async function upload(base, file, replaces = 0) {
  const asked = { replaces, file_name: (file.name ?? "").slice(-255) };
  const { ticket, upload } = await post(`${base}/tickets`, asked);
  if (file.size > upload.max_bytes) {
    const megabytes = Math.round(upload.max_bytes / 2 ** 20);
    throw new Failure([{ code: "too_large", message: t("site.too_large", { megabytes }) }]);
  }
  const form = new FormData();
  for (const [name, value] of Object.entries(upload.fields)) form.append(name, value);
  form.append("file", await contentOf(file), "upload");
  const options = { method: "POST", body: form, headers: { "Accept-Language": language } };
  const { response, problems } = await fetchPatiently(upload.url, options, UPLOAD_PATIENCE);
  if (problems) throw new Failure(problems, response.status);
  if (!response.ok) throw noAnswer(response.status);
  return ticket;
}

// A browser refuses to read a file that was saved again after it was chosen.
export async function contentOf(file) {
  try {
    return new File([await file.arrayBuffer()], file.name ?? "");
  } catch {
    throw new Failure([{ code: "file_changed", message: t("site.file_changed") }]);
  }
}

// The attempt whose fate is unknown. Handing in the same ticket again cannot submit twice.
let unsettled = null;

async function handIn(attempt) {
  unsettled = null;
  try {
    return await post(`${attempt.base}/submissions`, attempt.body);
  } catch (failure) {
    if (failure.isUncertain) unsettled = attempt;
    throw failure;
  }
}

/** What an unanswered attempt submitted, if anything. Once `revision` exists, it can add none. */
export async function ownSubmission(base, revision, attempt = unsettled) {
  if (attempt?.base !== base || revision <= attempt.replaces) return null;
  return handIn(attempt).catch((failure) => {
    if (failure.isUncertain) throw failure;
    return null;
  });
}

/** `identity` is the same for two attempts only if they submit the same content. */
export async function submit(base, file, replaces, identity = file, more = {}) {
  const earlier = unsettled;
  if (earlier?.base === base && earlier.identity === identity && earlier.replaces === replaces)
    return handIn(earlier);
  const body = { ticket: await upload(base, file, replaces), ...more };
  return handIn({ base, identity, replaces, body }).catch(async (failure) => {
    // The version that came between may be the sender's own.
    const isOvertaken = failure.code === "changed_meanwhile";
    const own = isOvertaken && (await ownSubmission(base, replaces + 1, earlier));
    if (!own) throw failure;
    return submit(base, file, own.revision, identity, more);
  });
}
