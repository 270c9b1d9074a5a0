// Notices when the server is away, says so, and repeats requests once it is back.

import { base } from "./base.mjs";
import { get, watch } from "./store.mjs";

const TIMEOUT_MS = 20000;
// A request this slow may have been lost in the network, so the server's health is checked.
const DOUBT_MS = 4000;
const FIRST_PAUSE_MS = 250;
const MAX_PAUSE_MS = 2000;
// A request that keeps failing while the server is well may be what brings a worker down.
const MAX_TRIES = 5;
const PROXY_STATUSES = [404, 502, 503, 504];

/** @type {HTMLElement | null} */
let banner = null;
/** @type {Promise<void> | undefined} */
let healthChecks;
let waits = 0;

/** Finds the banner that reports an outage, and mutes it while a chart says the same. */
export function startConnection() {
  banner = document.getElementById("connection");
  const isSaidOnChart = () => Object.keys(get(["problems"])).join() === "server";
  watch(
    () => [isSaidOnChart()],
    () => banner?.classList.toggle("echo", isSaidOnChart()),
  );
}

/** The sentence that tells the user that the server is away. */
export function describeOutage() {
  return navigator.onLine
    ? "The server cannot be reached."
    : "The server cannot be reached: this device is offline.";
}

/** How often any request has had to wait for the server. The user may have edited meanwhile. */
export const countOfWaits = () => waits;

/** Why a request got no answer. Its message is for the user. */
export class NoAnswer extends Error {}

/** Asks whether the server answers at all. */
export const isServerUp = async () => (await serverTrouble()) === "";

/** Says why the server does not answer, or gives "" if it does, even to say that it is unwell. */
async function serverTrouble() {
  try {
    const response = await fetch(`${base()}healthz`, { signal: AbortSignal.timeout(DOUBT_MS) });
    return response.ok || isJson(response) ? "" : describeOutage();
  } catch (cause) {
    return describeFailure(cause);
  }
}

/**
 * Silence may come from a busy server or a slow line, so it is never called a lost connection.
 * @param {unknown} cause
 */
function describeFailure(cause) {
  const isSilence = cause instanceof DOMException && cause.name === "TimeoutError";
  return isSilence && navigator.onLine ? "The server is slow to answer." : describeOutage();
}

/**
 * Like `fetch`, but resolves only once the whole answer has come, and only if the app sent it.
 * @param {string} address
 * @param {RequestInit} [options]
 * @param {typeof fetch} [transport] What carries the request.
 * @returns {Promise<Response>} Rejects with a sentence for the user.
 */
export async function send(address, options, transport = fetch) {
  const doubt = setTimeout(untilServerIsUp, DOUBT_MS);
  try {
    const signal = options?.signal ?? AbortSignal.timeout(TIMEOUT_MS);
    const response = await transport(address, { ...options, signal });
    if (isFromProxy(response)) throw new Error(`A proxy answered ${response.status}.`);
    await response.clone().arrayBuffer();
    return response;
  } catch (cause) {
    untilServerIsUp();
    throw new NoAnswer(describeFailure(cause), { cause });
  } finally {
    clearTimeout(doubt);
  }
}

/**
 * Like `send`, but waits for a server that is away, and then tries again.
 * @type {typeof send}
 */
export const sendWithRetries = (address, options, transport) =>
  retry(() => send(address, options, transport), MAX_TRIES);

/**
 * Repeats an action until it works. Before each new try, it waits until the server is up.
 * @template Result
 * @param {() => Promise<Result>} action
 * @param {number} maxTries
 * @returns {Promise<Result>} Rejects as the last try did.
 */
export async function retry(action, maxTries) {
  for (let failures = 0; ; failures++) {
    try {
      return await action();
    } catch (error) {
      if (failures + 1 >= maxTries) throw error;
      waits++;
      await pause(failures);
      await untilServerIsUp();
    }
  }
}

/** Waits until the server answers. All callers share one series of checks. */
function untilServerIsUp() {
  healthChecks ??= checkUntilUp().finally(() => (healthChecks = undefined));
  return healthChecks;
}

/** Checks the server's health until it answers, and shows the banner meanwhile. */
async function checkUntilUp() {
  for (let failures = 0, trouble; (trouble = await serverTrouble()); failures++) {
    const promise = get(["scenario"])
      ? "Your work is kept on this page; trying again…"
      : "Trying again…";
    showBanner(`${trouble} ${promise}`);
    await pause(failures);
  }
  showBanner("");
}

/**
 * Writes the banner's text if it is new, since a screen reader repeats it at each write.
 * @param {string} text
 */
function showBanner(text) {
  if (banner && banner.textContent !== text) banner.textContent = text;
}

/**
 * Waits longer after each failure. The time is uneven, so that a class does not return at once.
 * @param {number} earlierFailures
 * @returns {Promise<void>}
 */
function pause(earlierFailures) {
  const usual = Math.min(FIRST_PAUSE_MS * 2 ** earlierFailures, MAX_PAUSE_MS);
  return new Promise((resolve) => setTimeout(resolve, usual * (0.75 + Math.random() / 2)));
}

/**
 * Tells whether a proxy answered for a missing server. The app's own refusals are JSON.
 * @param {Response} response
 */
function isFromProxy(response) {
  return PROXY_STATUSES.includes(response.status) && !isJson(response);
}

/** @param {Response} response */
const isJson = ({ headers }) => Boolean(headers.get("Content-Type")?.includes("json"));
