// Has a job read the user's file, whenever the live answer says that it is still unread.
// It runs beside the page's own job, the fit, and needs no button.

import { newTicket } from "../../core/deferred.mjs";
import { post } from "../../core/server.mjs";
import { get, set, watch } from "../../core/store.mjs";

/** @import { JobReply } from "../../core/jobs.mjs" */
/** @import { Refusal } from "../../core/server.mjs" */
/** @import { FitState } from "./state.d.ts" */
/**
 * @typedef {object} Run
 * @property {FitState} fit The file and its corrections.
 * @property {string} ticket A random id, by which the server knows this run.
 * @property {number} tries Which try this is for the same file and corrections.
 */

const POLL_MS = 250;
const RETRY_MS = 1500;
const TIMEOUT_MS = 10000;
// A file may be what kills its process, and a full server may drop each reading at once.
const MAX_TRIES = 4;
const NO_WORKER = "No worker is running on the server. The file is read as soon as one is.";
const KEEPS_STOPPING = "Reading this file keeps stopping on the server.";
const TOO_SLOW = "Reading this file takes longer than the server allows.";
const REMEDY = "Keep only the rows and columns that you need.";

/** @type {Run | undefined} The latest run. It stays after a failure, so as not to be repeated. */
let latest;
/** Whether the latest run has read the file. */
let isDone = false;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let nextStep;

/** Starts to follow the live answers. */
export function startReadingJobs() {
  watch(() => [get(["live"]), get(["fit", "source"]), get(["fit", "corrections"])], update);
  addEventListener("pagehide", forget);
}

/** Reads the file afresh, after a failure. */
export function readAgain() {
  forget();
  update();
}

/** @param {FitState} [fit] */
const nameOf = (fit) => JSON.stringify([fit?.source?.token, fit?.corrections ?? {}]);

/** Starts a run if one is needed, and ends one that is not. */
function update() {
  const { source, corrections } = get(["fit"]) ?? {};
  const fit = { source, corrections };
  const isNeeded = Boolean(source) && get(["live", "data", "isPending"]) === true;
  if (!isNeeded) return forget();
  if (!latest || nameOf(latest.fit) !== nameOf(fit)) begin(fit, 1);
  else if (isDone) repeat(latest);
}

/**
 * @param {FitState} fit
 * @param {number} tries
 */
function begin(fit, tries) {
  drop();
  latest = { fit, ticket: newTicket(), tries };
  ask(latest, "start");
  set(["fitReading"], {});
}

/** @param {Run} run A run whose job or whose reading the server has lost. */
function repeat(run) {
  isDone = false;
  if (run.tries >= MAX_TRIES) fail(`${KEEPS_STOPPING} ${REMEDY}`);
  else nextStep = setTimeout(() => begin(run.fit, run.tries + 1), RETRY_MS);
}

/** Ends the latest run on the server, or frees its answer. */
function drop() {
  clearTimeout(nextStep);
  if (latest) post("job/drop", { ticket: latest.ticket }, { keepalive: true });
  latest = undefined;
  isDone = false;
}

function forget() {
  drop();
  set(["fitReading"], undefined);
}

/** @param {string} problem */
function fail(problem) {
  set(["fitReading"], { problem });
}

/**
 * Sends a request about a run, and acts on the reply. "start" is safe to repeat.
 * @param {Run} run
 * @param {"start" | "status"} route
 */
async function ask(run, route) {
  const { fit, ticket } = run;
  const body = route === "start" ? { name: "read", workspace: { fit }, ticket } : { ticket };
  /** @type {(JobReply & {isOverdue?: boolean}) | (Refusal & {state?: undefined})} */
  const reply = await post(`job/${route}`, body, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (run !== latest) return;
  switch (reply.state) {
    case "running":
      return askLater(run, "status", {});
    case "waiting":
      return askLater(run, "status", { place: reply.place });
    case "noWorker":
      return askLater(run, "status", { trouble: NO_WORKER });
    case "done":
      return showReading();
    case "lost":
      return repeat(run);
    case "failed":
      return fail(reply.isOverdue ? `${TOO_SLOW} ${REMEDY}` : reply.problem);
    case "busy":
      return fail(reply.problem);
    default:
      if (!reply.state && !reply.failed) return fail(reply.problem);
      return askLater(run, "start", { trouble: `${reply.problem} Trying again…` });
  }
}

/**
 * @param {Run} run
 * @param {"start" | "status"} route
 * @param {{place?: number, trouble?: string}} progress What to show until then.
 */
function askLater(run, route, progress) {
  nextStep = setTimeout(() => ask(run, route), route === "start" ? RETRY_MS : POLL_MS);
  set(["fitReading"], progress);
}

/** Asks for a new live answer, which holds the reading. Even an equal copy counts as a change. */
function showReading() {
  const source = get(["fit", "source"]);
  if (source) set(["fit", "source"], { ...source });
  isDone = true;
}
