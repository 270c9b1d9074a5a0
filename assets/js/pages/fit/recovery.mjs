// Sends the user's file again when the server has lost it, as after a restart.

import { setInputRecovery } from "../../core/jobs.mjs";
import { get, set, watch } from "../../core/store.mjs";
import { isUploadKept, requestData } from "./requests.mjs";

/** @import { Workspace } from "../../core/workspace.d.ts" */
/** @import { Source } from "./state.d.ts" */
/**
 * @typedef {object} DataRequest How the present data were sent.
 * @property {string} route
 * @property {BodyInit} [body]
 * @property {(string | undefined)[]} tokens Every token that the server has given them.
 * @property {number} resends How often they were sent again.
 */

const RETRY_MS = 2000;
// A server too full to keep a file must not be sent it for ever.
const MAX_RESENDS = 10;

/** @type {DataRequest | undefined} It is gone once the page is reloaded. */
let lastRequest;
/** @type {Promise<void> | undefined} */
let runningRecovery;

/** Starts to look after the upload whenever a live answer or a job casts doubt on it. */
export function startRecovery() {
  watch(
    () => [get(["live"]), get(["problems", "server"])],
    () => {
      const isInDoubt = mayBeLost() || get(["problems", "server"]);
      if (get(["page"]) === "fit" && isInDoubt) recoverOnce();
    },
  );
  setInputRecovery("fit", { isInDoubt: mayBeLost, restore: restoreForJob });
}

/**
 * Remembers how new data were sent, so that they can be sent again.
 * @param {string} route
 * @param {BodyInit | undefined} body
 * @param {Source} source What the server made of them.
 */
export function rememberRequest(route, body, source) {
  lastRequest = { route, body, tokens: [source.token], resends: 0 };
}

/** Lets go of the tab's copy of the file. */
export function forgetRequest() {
  lastRequest = undefined;
}

const currentToken = () => get(["fit", "source", "token"]);

/** Tells whether there is an upload that the server could not read. */
function mayBeLost() {
  return Boolean(currentToken()) && get(["live", "data", "isRead"]) === false;
}

/**
 * Gives a failed job's workspace with the file's new token, if the server had lost the file.
 * @param {Partial<Workspace>} sent
 * @returns {Promise<Partial<Workspace> | undefined>}
 */
async function restoreForJob(sent) {
  await recoverOnce();
  const oldToken = sent.fit?.source?.token;
  const source = get(["fit", "source"]);
  const tokens = lastRequest?.tokens ?? [];
  const isSameFile = tokens.includes(oldToken) && tokens.includes(source?.token);
  if (!isSameFile || source?.token === oldToken) return undefined;
  return { ...sent, fit: { ...sent.fit, source } };
}

/** Runs `recover`, or joins the run that is under way. */
function recoverOnce() {
  runningRecovery ??= recover().finally(() => {
    runningRecovery = undefined;
  });
  return runningRecovery;
}

/** Waits out a fault, sends the file again if the server has lost it, and has the page redrawn. */
async function recover() {
  const token = currentToken();
  let hasWaited = false;
  while (token && token === currentToken()) {
    const isKept = await isUploadKept(token);
    if (isKept !== undefined) {
      const request = isKept ? undefined : requestToRepeat(token);
      if (!request && !hasWaited) return;
      const source = request ? await sendAgain(request) : get(["fit", "source"]);
      if (token !== currentToken()) return;
      // Even an equal copy counts as a change, which asks for a new live answer.
      if (source) return set(["fit", "source"], { ...source });
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    hasWaited = true;
  }
}

/**
 * Finds the request that brought the upload with this token, if it may still be repeated.
 * @param {string} token
 */
function requestToRepeat(token) {
  const canRepeat = lastRequest?.tokens.includes(token) && lastRequest.resends < MAX_RESENDS;
  return canRepeat ? lastRequest : undefined;
}

/**
 * Repeats a request.
 * @param {DataRequest} request
 * @returns {Promise<Source | undefined>} The new source, unless the request failed.
 */
async function sendAgain(request) {
  request.resends++;
  set(["fitLoading"], "Sending your data again…");
  const reply = await requestData(request.route, request.body);
  set(["fitLoading"], undefined);
  if ("problem" in reply) return undefined;
  request.tokens.push(reply.fit.source.token);
  return reply.fit.source;
}
