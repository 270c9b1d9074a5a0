// Makes Dash's own requests survive an outage. This is the only script that reaches into Dash.
// tests/browser/test_faults.py checks it, so run that file before allowing a new major version.
//
// Dash never repeats a request, and leaves that part of the page unbuilt. Its renderer hooks are
// not enough: none is called when the first layout fails, or when a request never ends.

import { base } from "./base.mjs";
import { retry, sendWithRetries } from "./connection.mjs";
import { notify } from "./store.mjs";

/**
 * @typedef {object} Webpack The part of webpack's runtime that we replace.
 * @property {(address: string, done: (event: Event) => void) => void} l Loads a chunk's script.
 */

const NOT_LOADED = "Part of this page could not be loaded. Open another page and come back.";
const CHUNKS = "webpackChunkdash_core_components";

/** Has Dash's requests and lazy scripts repeated when they fail. Call it before Dash starts. */
export function startDashAdapter() {
  retryRequests();
  retryChunks();
}

/** Replaces `fetch` with one that repeats the requests to Dash's routes, and no others. */
function retryRequests() {
  const plainFetch = window.fetch.bind(window);
  window.fetch = async (address, options) => {
    if (!String(address).startsWith(`${base()}_dash-`)) return plainFetch(address, options);
    try {
      const response = await sendWithRetries(String(address), options, plainFetch);
      if (!response.ok) notify(NOT_LOADED, "error");
      return response;
    } catch (error) {
      notify(NOT_LOADED, "error");
      throw error;
    }
  };
}

/**
 * Replaces the loader of Dash's lazy scripts with one that never gives up, because React
 * remembers such a failure for good. Adding an empty chunk is webpack's way to reach the loader.
 */
function retryChunks() {
  /** @param {Webpack} webpack */
  function replaceLoader(webpack) {
    webpack.l = (address, done) =>
      retry(() => loadScript(withFingerprint(address)), Infinity).then(done);
  }
  /** @type {unknown[]} */
  const chunks = Reflect.get(window, CHUNKS) ?? [];
  Reflect.set(window, CHUNKS, chunks);
  chunks.push([["epidash"], {}, replaceLoader]);
}

/**
 * Adds a script to the page.
 * @param {string} address
 * @returns {Promise<Event>} Resolves to its load event.
 */
function loadScript(address) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = address;
    script.onload = resolve;
    script.onerror = () => {
      script.remove();
      reject(new Error(`${address} could not be loaded.`));
    };
    document.head.append(script);
  });
}

/**
 * Gives a chunk's address the fingerprint of Dash's main script, so that it is cached for good.
 * @param {string} address
 */
function withFingerprint(address) {
  const main = document.querySelector("script[src*='/dcc/dash_core_components.v']");
  const ending = main?.getAttribute("src")?.match(/\.v\w+m\d+\.js$/)?.[0] ?? ".js";
  return address.replace(/(\/[\w-]+)\.js$/, `$1${ending}`);
}
