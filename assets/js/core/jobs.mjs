// Slow work: starts a view's background job, shows its place and progress, and sees it through faults.

import { base } from "./base.mjs";
import { post } from "./server.mjs";
import { get, set, workspace } from "./store.mjs";

const SILENCE_MS = 3000;
const RETRY_MS = 1500;
// A job that keeps dying may be what kills its process.
const MOST_LOSSES = 3;
const MOST_SILENCES = 5;
const NO_WORKER = "No worker is running on the server. This starts as soon as one is.";
// The job being waited for: its request, and how often it was lost or went unanswered.
let awaited;
let timer;

/**
 * @typedef {object} UploadRecovery How to cope when the server has lost the file of a fit.
 * @property {() => boolean} mayHaveLostUpload
 * @property {(source: {token: string}) => Promise<object | undefined>} sendAgainIfLost
 */
/** @type {UploadRecovery | undefined} */
let uploadRecovery;

/**
 * Hook: lets the page that holds an uploaded file send it again for a job.
 * @param {UploadRecovery} recovery
 */
export function setUploadRecovery(recovery) {
  uploadRecovery = recovery;
}
export const isUploadInDoubt = () => Boolean(uploadRecovery?.mayHaveLostUpload());

const update = (changes) => set(["job"], { ...get(["job"]), ...changes });
const newTicket = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) =>
    byte.toString(16).padStart(2, "0"),
  ).join("");

function after(delay, action) {
  clearTimeout(timer);
  timer = setTimeout(action, delay);
}

// Stops the job, or frees its answer. If this is lost, the server notices that the polls have ended.
function drop() {
  clearTimeout(timer);
  if (!awaited) return;
  const body = JSON.stringify({ ticket: awaited.request.ticket });
  const headers = { "Content-Type": "application/json" };
  fetch(`${base()}_epidash/job/drop`, { method: "POST", headers, body, keepalive: true }).catch(
    () => {},
  );
  awaited = undefined;
}

function begin(request, losses = 0) {
  drop();
  awaited = { request: { ...request, ticket: newTicket(), attempt: 0 }, losses, silences: 0 };
  send();
}

// Safe to repeat: a ticket that the server still knows keeps its place, its progress or its answer.
function send() {
  awaited.request = { ...awaited.request, attempt: awaited.request.attempt + 1 };
  dash_clientside.set_props("job-request", { data: awaited.request });
  listen();
}

// Patience grows, so that a large answer on a slow line is not asked for again and again.
const listen = () => after(SILENCE_MS * 2 ** awaited.silences, investigate);

async function investigate() {
  const [job, heard] = [awaited, timer];
  const { failed } = await post("job/ping", {});
  if (job !== awaited || heard !== timer) return;
  if (failed) {
    job.silences = 0;
    update({ trouble: "No connection. Trying again…" });
    return after(RETRY_MS, investigate);
  }
  return ++job.silences < MOST_SILENCES
    ? send()
    : end({ status: "failed", problem: "The server does not answer this request." });
}

export function end(changes) {
  drop();
  update({ ...changes, place: undefined, trouble: undefined });
}

export function start(name, key) {
  update({
    key,
    status: "running",
    share: 0,
    place: undefined,
    problem: undefined,
    trouble: undefined,
    isRerun: false,
  });
  begin({ name, workspace: workspace() });
}

export const cancel = () => awaited && end({ status: "cancelled" });

function recover({ interruption, isLost }) {
  if (isLost && ++awaited.losses > MOST_LOSSES) {
    return end({
      status: "failed",
      problem: "This job keeps stopping on the server. Ask for less, or try again later.",
    });
  }
  update({ trouble: `${interruption} Trying again…`, ...(isLost && { share: 0, isRerun: true }) });
  return after(RETRY_MS, isLost ? () => begin(awaited.request, awaited.losses) : send);
}

// A fit also fails when the server has lost its file, which the browser may still have.
async function fail({ problem, isBusy }) {
  const job = awaited;
  const { fit } = job.request.workspace;
  clearTimeout(timer);
  const source =
    job.request.name === "fit" && !isBusy && (await uploadRecovery?.sendAgainIfLost(fit.source));
  if (job !== awaited) return;
  if (!source || job.losses >= MOST_LOSSES)
    return end({ status: isBusy ? "busy" : "failed", problem });
  begin(
    { ...job.request, workspace: { ...job.request.workspace, fit: { ...fit, source } } },
    job.losses + 1,
  );
}

const isAwaited = (message) => awaited && message?.ticket === awaited.request.ticket;

/**
 * Starts to receive the progress and the answers of jobs from Dash.
 * @param {{drawFigures: (figures: Record<string, object>) => void}} charts How to draw an answer.
 */
export function startJobs({ drawFigures }) {
  addEventListener("pagehide", cancel);
  window.dash_clientside = window.dash_clientside ?? {};
  window.dash_clientside.epidash = {
    job_progress(progress) {
      if (!isAwaited(progress)) return;
      awaited.silences = 0;
      listen();
      update({
        share: progress.share,
        place: progress.place,
        trouble: progress.hasNoWorker && NO_WORKER,
      });
    },
    job_answer(answer) {
      if (!isAwaited(answer)) return;
      const { problem, interruption, figures = {}, ticket, at, ...result } = answer;
      awaited.silences = 0;
      if (interruption) recover(answer);
      else if (problem) fail(answer);
      else {
        drawFigures(figures);
        end({ status: "done", result, resultKey: get(["job", "key"]) });
      }
    },
  };
}
