// Requests to the server, and the commands that change the workspace there.

import { base } from "./base.mjs";
import { countOfWaits, describeOutage, NoAnswer, send, sendWithRetries } from "./connection.mjs";
import { answerInJob } from "./deferred.mjs";
import { get, merge, notify, workspace, workspaceKeys } from "./store.mjs";
import { saidIfSlow } from "./waits.mjs";

/** @import { Workspace } from "./workspace.d.ts" */

/**
 * @typedef {object} Refusal Why a request got no answer.
 * @property {string} problem A sentence for the user.
 * @property {boolean} [failed] Whether the server or the network failed, so a retry may work.
 */
/**
 * An answer or a refusal. `reply.problem !== undefined` tells them apart.
 * @template Answer
 * @typedef {(Answer & {problem?: undefined, failed?: undefined})
 *   | (Refusal & {[Key in Exclude<keyof Answer, keyof Refusal>]?: undefined})} Reply
 */
/**
 * @typedef {object} CommandAnswer
 * @property {Partial<Workspace>} workspace The workspace after the command.
 * @property {string | null} notice What to tell the user about it.
 */

// These routes fail at once when the server is away, and their callers decide what to do.
// Any other route may carry an edit that must not be lost, so it waits for the server.
const FAILS_AT_ONCE = /^(live|job|export|link|qr)(\/|$)/;
const LONG_WAIT_MS = 2000;

/** @type {Promise<unknown>} */
let lastCommand = Promise.resolve();

/**
 * Posts JSON to one of the app's routes, and gives the raw response.
 * @param {string} route The address after /_epidash/, such as "live/explore".
 * @param {unknown} body
 * @param {RequestInit} [options] More options for `fetch`.
 * @returns {Promise<Response>} Rejects if the server cannot be reached.
 */
export function request(route, body, options = {}) {
  const deliver = FAILS_AT_ONCE.test(route) ? send : sendWithRetries;
  return deliver(`${base()}_epidash/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
    ...options,
  });
}

/**
 * Like `request`, but reads the answer and never rejects. What is too slow becomes a job.
 * Declare the variable that receives it as `Reply<…>` to give the answer its type.
 * @template Answer
 * @param {string} route
 * @param {unknown} body
 * @param {RequestInit & {isWanted?: () => boolean}} [options] `isWanted` can call off such a job.
 * @returns {Promise<Reply<Answer>>}
 */
export async function post(route, body, { isWanted, ...options } = {}) {
  try {
    const response = await request(route, body, options);
    const reply = await (response.ok ? response.json() : readRefusal(response));
    return reply.needsJob ? await postAsJob(route, body, isWanted) : reply;
  } catch (error) {
    const problem = error instanceof NoAnswer ? error.message : describeOutage();
    return /** @type {Reply<Answer>} */ ({ problem, failed: true });
  }
}

/**
 * Has a job answer a request.
 * @template Answer
 * @param {string} route
 * @param {unknown} body
 * @param {() => boolean} [isWanted]
 * @returns {Promise<Reply<Answer>>}
 */
export async function postAsJob(route, body, isWanted) {
  const deferred = { route, body: /** @type {object} */ (body), isWanted };
  return /** @type {Reply<Answer>} */ (await answerInJob(deferred, post));
}

/**
 * Puts a response with an error status into words.
 * @param {Response} response
 * @returns {Promise<Refusal>}
 */
async function readRefusal(response) {
  const { status } = response;
  if (status === 413) return { problem: "That is too large for the server." };
  const { problem } = await response.json().catch(() => ({}));
  return {
    problem: problem ?? `The server answered with error ${status}.`,
    failed: status !== 400,
  };
}

/**
 * Has the server edit the workspace, and shows an error notice if it cannot.
 * @param {string} name The name of the Python function.
 * @param {unknown} [argument]
 * @returns {Promise<string | undefined>} What went wrong, if anything did.
 */
export async function command(name, argument) {
  const problem = await attempt(name, argument);
  if (problem) notify(problem, "error");
  return problem;
}

/**
 * Like `command`, but leaves it to the caller to show what went wrong.
 * Commands run one after another, each on the workspace that the last one left.
 * @param {string} name
 * @param {unknown} [argument]
 * @returns {Promise<string | undefined>}
 */
export function attempt(name, argument) {
  const outcome = lastCommand.then(async () => {
    const reply = await runCommand(name, argument);
    if (reply.problem !== undefined) return reply.problem;
    merge({ ...reply.workspace, notices: [], edits: (get(["edits"]) ?? 0) + 1 });
    if (reply.notice) notify(reply.notice);
    return undefined;
  });
  lastCommand = outcome;
  return outcome;
}

/**
 * Runs a command, and keeps what the user changed while it waited for the server.
 * If the command changed the same part, it runs again on what the user has now.
 * @param {string} name
 * @param {unknown} argument
 * @returns {Promise<Reply<CommandAnswer>>}
 */
async function runCommand(name, argument) {
  const sent = workspace();
  const [waitsBefore, sentAt] = [countOfWaits(), performance.now()];
  /** @type {Reply<CommandAnswer>} */
  const reply = await saidIfSlow(post(`command/${name}`, { workspace: sent, argument }));
  const hasWaited = countOfWaits() !== waitsBefore || performance.now() - sentAt > LONG_WAIT_MS;
  if (reply.problem !== undefined || !hasWaited) return reply;

  const answered = reply.workspace;
  const changedByUser = workspaceKeys().filter(
    (key) => key in answered && get([key]) !== sent[key],
  );
  const isChangedByBoth = changedByUser.some(
    (key) => JSON.stringify(answered[key]) !== JSON.stringify(sent[key]),
  );
  if (isChangedByBoth) return runCommand(name, argument);
  for (const key of changedByUser) delete answered[key];
  return reply;
}
