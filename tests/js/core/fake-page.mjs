// Stands in for the browser and the server, on a clock that the test moves.

import { mock } from "node:test";
import { setImmediate as runPromises } from "node:timers/promises";

import { declareWorkspace } from "../../../assets/js/core/store.mjs";

/**
 * @typedef {object} Sent A request that waits for the test to answer it.
 * @property {string} route The address after /_epidash/.
 * @property {{workspace?: {view?: object}, ticket?: string, argument?: unknown}} body
 * @property {(answer: object, status?: number) => Promise<void>} reply
 * @property {() => Promise<void>} fail Breaks the connection.
 */

export const ROOT = "http://epidash.test/class/";
const STEP_MS = 5;

export const server = {
  isUp: true,
  /** @type {Sent[]} */
  requests: [],
};
/** The history's entries. The last is the present address. */
export const entries = [ROOT];
const events = new EventTarget();

/**
 * Moves the clock in small steps, so that a timer that a promise sets also runs.
 * @param {number} [milliseconds]
 */
export async function pass(milliseconds = 0) {
  await runPromises();
  for (let passed = 0; passed < milliseconds; passed += STEP_MS) {
    mock.timers.tick(STEP_MS);
    await runPromises();
  }
}

/** The newest request. */
export const lastRequest = () => server.requests[server.requests.length - 1];

/**
 * Sends the window an event, stamped with the test's clock.
 * @param {string} type
 */
export function fire(type) {
  events.dispatchEvent(Object.defineProperty(new Event(type), "timeStamp", { value: Date.now() }));
}

/** Replaces the timers and the browser's globals, for the rest of the test file. */
export function openFakePage() {
  mock.timers.enable({ apis: ["setTimeout", "Date"] });
  mock.method(performance, "now", () => Date.now());
  mock.method(AbortSignal, "timeout", abortAfter);
  const settings = { textContent: JSON.stringify({ requests_pathname_prefix: "/class/" }) };
  const globals = {
    window: { self: "page", top: "page" },
    navigator: { onLine: true },
    document: { getElementById: () => settings },
    addEventListener: events.addEventListener.bind(events),
    removeEventListener: events.removeEventListener.bind(events),
    history: { pushState, replaceState },
    fetch: fakeFetch,
  };
  for (const [name, value] of Object.entries(globals)) {
    Object.defineProperty(globalThis, name, { value });
  }
  Object.defineProperty(globalThis, "location", { get: () => new URL(entries.at(-1) ?? ROOT) });
  declareWorkspace(["scenario", "view"]);
}

/** @type {History["pushState"]} */
function pushState(_state, _title, address) {
  entries.push(String(address));
}

/** @type {History["replaceState"]} */
function replaceState(_state, _title, address) {
  entries[entries.length - 1] = String(address);
}

/** @type {typeof AbortSignal.timeout} */
function abortAfter(milliseconds) {
  const controller = new AbortController();
  setTimeout(() => controller.abort(new DOMException("", "TimeoutError")), milliseconds);
  return controller.signal;
}

/**
 * Answers a health check at once, and leaves any other request to the test.
 * @param {string} address
 * @param {RequestInit} options
 * @returns {Promise<Response>}
 */
async function fakeFetch(address, { body, signal }) {
  if (!server.isUp) throw new TypeError("No connection.");
  if (address === "/class/healthz") return new Response("OK");
  return new Promise((resolve, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason));
    server.requests.push({
      route: address.replace("/class/_epidash/", ""),
      body: JSON.parse(String(body)),
      reply(answer, status = 200) {
        resolve(Response.json(answer, { status }));
        return pass();
      },
      fail() {
        reject(new TypeError("The connection broke."));
        return pass();
      },
    });
  });
}
