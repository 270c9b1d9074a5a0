// Has a job answer a request that the server found too slow to answer at once.

import { set } from "./store.mjs";

/** @import { JobReply } from "./jobs.mjs" */
/** @import { Refusal } from "./server.mjs" */

/**
 * @typedef {object} Deferred
 * @property {string} route
 * @property {{workspace?: object, argument?: unknown}} body
 * @property {() => boolean} [isWanted] The job is dropped once this is false.
 */
/**
 * @typedef {(route: string, body: unknown, options?: RequestInit) =>
 *   Promise<JobReply | (Refusal & {state?: undefined})>} Post
 */

const POLL_MS = 300;
// The last poll brings the answer, which may be a large file on a slow line.
const POLL_TIMEOUT_MS = 600_000;
const MAX_LOSSES = 3;
const SLOW = "This is slow work, so it runs in the background.";
const NO_LONGER_WANTED = { problem: "It was called off.", failed: true };

/** Makes the random id by which the server knows a job. */
export function newTicket() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * @param {Deferred} request
 * @param {Post} post
 * @returns {Promise<object | Refusal>} What the route itself would have answered.
 */
export async function answerInJob(request, post) {
  for (let losses = 0; ; losses++) {
    if (request.isWanted?.() === false) return NO_LONGER_WANTED;
    const reply = await runOnce(request, post);
    if (reply.state === "done") return reply.result;
    if (reply.state === "lost" && losses < MAX_LOSSES) continue;
    const problem = "problem" in reply ? reply.problem : NO_LONGER_WANTED.problem;
    return { problem, failed: reply.state !== "failed" && reply.state !== "lost" };
  }
}

/**
 * Starts a job, and polls until it ends or is no longer wanted.
 * @param {Deferred} request
 * @param {Post} post
 */
async function runOnce({ route, body, isWanted = () => true }, post) {
  const ticket = newTicket();
  const workspace = { ...body.workspace, deferred: { route, argument: body.argument } };
  const drop = () => void post("job/drop", { ticket }, { keepalive: true });
  addEventListener("pagehide", drop);
  let reply = await post("job/start", { name: "request", workspace, ticket });
  while (isUnderWay(reply) && isWanted()) {
    set(["waits", ticket], describe(reply));
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    reply = await post("job/status", { ticket }, { signal: AbortSignal.timeout(POLL_TIMEOUT_MS) });
  }
  set(["waits", ticket], undefined);
  removeEventListener("pagehide", drop);
  drop();
  return reply;
}

/** @param {{state?: string}} reply */
const isUnderWay = ({ state = "" }) => ["waiting", "running", "noWorker"].includes(state);

/** @param {{state?: string, place?: number}} reply */
function describe({ state, place }) {
  if (state === "noWorker") return `${SLOW} It starts once the server has a worker.`;
  return place && place > 1 ? `${SLOW} It is number ${place} in the queue.` : SLOW;
}
