// Requests to the API and to the bucket. Each can be repeated, so a passing failure is retried.

import { credentials } from "./link.js";
import { language, t } from "./wording.js";

const WAITS = [400, 1200, 2500];
// A crowded server is worth a longer wait than a dead connection.
const CROWDED = [429, 503];
const LONGER_WAITS = [5000, 8000];
const PASSING = [429, 500, 502, 503, 504];
const PATIENCE = 35_000;
// Named apart from its import, so that pages do not load it in advance.
const CODE_PROMPT = "../council/code-prompt.js";

/** A request that failed. `status` is 0 if no answer came. A spreadsheet's has an `account`. */
export class Failure extends Error {
  constructor(problems, status = 400, { account = null, present = null } = {}) {
    super(problems[0].message);
    this.problems = problems;
    this.status = status;
    this.account = account;
    this.present = present;
    this.code = problems[0].code;
  }

  /** Whether the link is good, but the council requires an authenticator's code beside it. */
  get needsCode() {
    return ["code_needed", "authenticator_needed"].includes(this.code);
  }

  /** Whether the server may have carried the request out after all. */
  get isUncertain() {
    return this.status === 0 || (PASSING.includes(this.status) && !isCap(this));
  }
}

// The API answers 429 also when a party has reached one of its caps. That does not pass.
const isCap = (problem) => problem?.code?.startsWith("too_many_");

export const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

export async function fetchPatiently(url, options = {}, patience = PATIENCE) {
  for (let tries = 0; ; tries++) {
    const answer = await fetchOnce(url, options, patience);
    const status = answer?.response.status;
    const wait = (CROWDED.includes(status) ? [...WAITS, ...LONGER_WAITS] : WAITS)[tries];
    if (answer && (!wait || !PASSING.includes(status) || isCap(answer.problems?.[0]))) {
      return answer;
    }
    if (!wait) throw noAnswer();
    await pause(wait * (0.5 + Math.random()));
  }
}

async function fetchOnce(url, options, patience) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), patience);
  try {
    const response = await fetch(url, { ...options, signal: abort.signal });
    const body = await response.blob();
    const isRefusal = !response.ok && body.type.startsWith("application/json");
    return { ...(isRefusal ? await parse(body) : {}), response, body };
  } catch {
    return null; // no answer came, or only part of one
  } finally {
    clearTimeout(timer);
  }
}

/** For a `status` that came without an answer of ours, or for silence. */
export function noAnswer(status = 0) {
  const message = CROWDED.includes(status) ? t("site.crowded") : t("site.no_answer");
  return new Failure([{ code: "no_answer", message }], 0);
}

async function call(method, path, content) {
  const sent = credentials();
  try {
    return await send(method, path, content);
  } catch (failure) {
    if (!failure.needsCode) throw failure;
    const { askForCode } = await import(CODE_PROMPT);
    const isFirst = failure.code === "authenticator_needed";
    // Another request may have got a pass while this one was under way.
    if (credentials() === sent && !(await askForCode({ isFirst }))) throw failure;
    return call(method, path, content);
  }
}

async function send(method, path, content) {
  const headers = { "Accept-Language": language, "Content-Type": "application/json" };
  // A damaged link can hold characters that a header cannot.
  if (credentials()) headers.Authorization = `Bearer ${encodeURIComponent(credentials())}`;
  const options = { method, headers, body: content && JSON.stringify(content) };
  const { response, body, problems, ...more } = await fetchPatiently(`/api/${path}`, options);
  // A network's own log-in page is HTML, and of our answers only a file is.
  const isFile = response.headers.has("Content-Disposition");
  if (response.ok && (isFile || !body.type.startsWith("text/html"))) return body;
  throw problems ? new Failure(problems, response.status, more) : noAnswer(response.status);
}

const parse = async (body) => JSON.parse(await body.text());

export const get = async (path) => parse(await call("GET", path));
export const post = async (path, content = {}) => parse(await call("POST", path, content));
/** For the code prompt's own requests, which must not wait for the prompt. */
export const postWithLink = async (path, content = {}) => parse(await send("POST", path, content));
export const download = async (path, name) => save(await call("GET", path), name);

export function save(blob, name) {
  const link = Object.assign(document.createElement("a"), { download: name });
  link.href = URL.createObjectURL(blob);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
