// Runs the open view's job on the server: starts it, polls it, and sees it through faults.
// docs/jobs.md describes the faults, and epidash/web/jobs/replies.py the server's replies.

import { isServerUp } from "./connection.mjs";
import { newTicket } from "./deferred.mjs";
import { post } from "./server.mjs";
import { get, set, workspace } from "./store.mjs";

/** @import { Charts, Figures } from "./live.mjs" */
/** @import { Refusal } from "./server.mjs" */
/** @import { Workspace } from "./workspace.d.ts" */

/**
 * @typedef {object} JobState What the page shows of its job. It is the state's `job`.
 * @property {string} [key] Names the inputs of the latest run.
 * @property {"running" | "done" | "cancelled" | "failed" | "busy"} [status]
 * @property {number} [share] How much of the work is done, from 0 to 1.
 * @property {number} [place] Its place in the queue, while it waits.
 * @property {string} [trouble] Why it is held up for now.
 * @property {string} [problem] Why it failed, or was refused.
 * @property {boolean} [isRerun] Whether it was started again after the server lost it.
 * @property {unknown} [result] The last result, without its figures. Each view has its own form.
 * @property {string} [resultKey] Names the inputs of that result.
 */
/**
 * @typedef {{state: "waiting", place: number} | {state: "running", share: number}
 *   | {state: "noWorker"} | {state: "done", result: {figures?: Figures}}
 *   | {state: "failed" | "busy" | "lost" | "unavailable", problem: string}} JobReply
 */
/**
 * @typedef {object} Run One try at a job.
 * @property {string} name
 * @property {Partial<Workspace>} workspace
 * @property {string} ticket A random id, by which the server knows this run.
 * @property {number} losses How many earlier runs the server has lost.
 * @property {number} silences How many requests in a row failed although the server was up.
 */
/**
 * @typedef {object} InputRecovery How to cope when the server has lost a file that a job reads.
 * @property {() => boolean} isInDoubt Whether the file may be lost just now.
 * @property {(sent: Partial<Workspace>) => Promise<Partial<Workspace> | undefined>} restore
 *   Sends the file again if it was lost, and then gives the workspace to run the job with.
 */

const POLL_MS = 400;
const RETRY_MS = 1500;
const FIRST_TIMEOUT_MS = 3000;
// A job that keeps dying may be what kills its process.
const MAX_LOSSES = 3;
const MAX_SILENCES = 5;
const NO_WORKER = "No worker is running on the server. This starts as soon as one is.";
const KEEPS_STOPPING =
  "This job keeps stopping on the server. Try fewer runs, days or values, or try again later.";

/** @type {Run | undefined} The run that the page waits for. */
let awaited;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let nextStep;
/** @type {Charts["drawFigures"]} */
let drawFigures;
/** @type {Map<string, InputRecovery>} */
const recoveries = new Map();

/**
 * Prepares for jobs, and has the running one cancelled when the tab closes.
 * @param {Pick<Charts, "drawFigures">} charts
 */
export function startJobs(charts) {
  drawFigures = charts.drawFigures;
  addEventListener("pagehide", () => cancelJob());
}

/**
 * Hook: lets a page send a lost file again for one of its jobs.
 * @param {string} name The job's name.
 * @param {InputRecovery} recovery
 */
export function setInputRecovery(name, recovery) {
  recoveries.set(name, recovery);
}

/**
 * Tells whether the server may have lost a file that this job reads.
 * @param {string} name
 */
export const isInputInDoubt = (name) => recoveries.get(name)?.isInDoubt() ?? false;

/**
 * Runs a job on the present workspace, in place of any that is running.
 * @param {string} name
 * @param {string} key Names its inputs.
 */
export function runJob(name, key) {
  const { result, resultKey } = get(["job"]) ?? {};
  set(["job"], { key, status: "running", share: 0, result, resultKey });
  beginRun(name, workspace(), 0);
}

/**
 * Cancels the running job, if there is one.
 * @param {Pick<JobState, "key">} [changes] Other inputs that are to count as cancelled.
 */
export function cancelJob(changes) {
  if (awaited) finish({ ...changes, status: "cancelled" });
}

/**
 * Starts a run with a new ticket.
 * @param {string} name
 * @param {Partial<Workspace>} inputs
 * @param {number} losses
 */
function beginRun(name, inputs, losses) {
  dropRun();
  awaited = { name, workspace: inputs, ticket: newTicket(), losses, silences: 0 };
  ask(awaited, "start");
}

/** Stops the run, or frees its answer. If this request is lost, the server misses the polls. */
function dropRun() {
  clearTimeout(nextStep);
  if (awaited) post("job/drop", { ticket: awaited.ticket }, { keepalive: true });
  awaited = undefined;
}

/**
 * Sends a request about a run, and acts on the reply.
 * "start" is safe to repeat: a ticket that the server knows keeps its place or its answer.
 * @param {Run} run
 * @param {"start" | "status"} route
 */
async function ask(run, route) {
  const { name, workspace, ticket } = run;
  const body = route === "start" ? { name, workspace, ticket } : { ticket };
  // The time allowed grows, so that a large answer can get through a slow line.
  const signal = AbortSignal.timeout(FIRST_TIMEOUT_MS * 2 ** run.silences);
  /** @type {JobReply | (Refusal & {state?: undefined})} */
  const reply = await post(`job/${route}`, body, { signal });
  if (run !== awaited) return;
  if (reply.state) onReply(run, reply);
  else if (reply.failed) onSilence(run);
  else finish({ status: "failed", problem: reply.problem });
}

/**
 * Shows what the server said, and takes the next step.
 * @param {Run} run
 * @param {JobReply} reply
 */
function onReply(run, reply) {
  run.silences = 0;
  switch (reply.state) {
    case "waiting":
      return showAndPoll(run, { place: reply.place });
    case "running":
      return showAndPoll(run, { share: reply.share });
    case "noWorker":
      return showAndPoll(run, { trouble: NO_WORKER });
    case "done":
      return onResult(reply.result);
    case "busy":
      return finish({ status: "busy", problem: reply.problem });
    case "failed":
      return onFailure(run, reply.problem);
    case "lost":
      return onLoss(run, reply.problem);
    case "unavailable":
      return retryLater(reply.problem, () => ask(run, "start"));
  }
}

/**
 * Shows how far the run is, and asks again soon.
 * @param {Run} run
 * @param {Pick<JobState, "share" | "place" | "trouble">} progress
 */
function showAndPoll(run, { share, place, trouble }) {
  nextStep = setTimeout(() => ask(run, "status"), POLL_MS);
  update({ share, place, trouble });
}

/**
 * Draws a result's figures, and keeps the rest of it for the view.
 * @param {{figures?: Figures}} answer
 */
function onResult({ figures = {}, ...result }) {
  drawFigures(figures);
  finish({ status: "done", result, resultKey: get(["job", "key"]) });
}

/**
 * Reports a failure, unless its cause was a lost file that the page could send again.
 * @param {Run} run
 * @param {string} problem
 */
async function onFailure(run, problem) {
  const restored = await recoveries.get(run.name)?.restore(run.workspace);
  if (run !== awaited) return;
  if (restored && run.losses < MAX_LOSSES) beginRun(run.name, restored, run.losses + 1);
  else finish({ status: "failed", problem });
}

/**
 * Starts a lost job again, unless it has been lost too often.
 * @param {Run} run
 * @param {string} problem
 */
function onLoss(run, problem) {
  if (run.losses >= MAX_LOSSES) return finish({ status: "failed", problem: KEEPS_STOPPING });
  update({ share: 0, isRerun: true });
  retryLater(problem, () => beginRun(run.name, run.workspace, run.losses + 1));
}

/**
 * Deals with a request that failed. It waits for a missing server for as long as it takes,
 * but gives up on a request that keeps failing while the server is up.
 * @param {Run} run
 */
async function onSilence(run) {
  const isUp = await isServerUp();
  if (run !== awaited) return;
  run.silences = isUp ? run.silences + 1 : 0;
  if (!isUp) retryLater("No connection.", () => ask(run, "start"));
  else if (run.silences < MAX_SILENCES) nextStep = setTimeout(() => ask(run, "start"), RETRY_MS);
  else finish({ status: "failed", problem: "The server does not answer this request." });
}

/**
 * Says what is wrong, and takes a step after a pause.
 * @param {string} reason
 * @param {() => void} step
 */
function retryLater(reason, step) {
  nextStep = setTimeout(step, RETRY_MS);
  update({ trouble: `${reason} Trying again…` });
}

/**
 * Ends the run, and shows how it ended.
 * @param {JobState} outcome
 */
function finish(outcome) {
  dropRun();
  update({ ...outcome, place: undefined, trouble: undefined });
}

/** @param {JobState} changes */
function update(changes) {
  set(["job"], { ...get(["job"]), ...changes });
}
