// Notices when the server is away, says so, and holds requests until it is back.

import { base } from "./base.mjs";
import { get, notify, watch } from "./store.mjs";

const TIMEOUT_MS = 20000;
// A request this slow may have been swallowed by the network, so the server is asked directly.
const DOUBT_MS = 4000;
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 2000;
// A request that keeps failing while the server is well may be what brings a worker down.
const MOST_TRIES = 5;
// The browser's own fetch, and the element that shows the message. Both are set at the start.
let plainFetch, banner;

// Uneven, so that a class does not come back all at once.
const pause = (tries) =>
  new Promise((resolve) =>
    setTimeout(
      resolve,
      Math.min(FIRST_PAUSE_MS * 2 ** tries, LONGEST_PAUSE_MS) * (0.75 + Math.random() / 2),
    ),
  );
export const trouble = () =>
  navigator.onLine
    ? "The server cannot be reached."
    : "The server cannot be reached: this device is offline.";

function say(text) {
  if (banner.textContent !== text) banner.textContent = text;
}
// A chart that says the same makes the banner needless.
const isSaidOnChart = () => Object.keys(get(["problems"]))[0] === "server";

const isUp = () =>
  plainFetch(`${base()}healthz`, { signal: AbortSignal.timeout(DOUBT_MS) }).then(
    (response) => response.ok,
    () => false,
  );

async function poll() {
  for (let tries = 0; !(await isUp()); tries++) {
    say(
      `${trouble()} ${get(["scenario"]) ? "Your work is kept on this page; trying" : "Trying"} again…`,
    );
    await pause(tries);
  }
  say("");
}

let polling;
const untilUp = () => (polling ??= poll().finally(() => (polling = undefined)));

// A proxy answers for a missing server with a page of its own. The app's refusals are JSON.
const isFromProxy = ({ status, headers }) =>
  [404, 502, 503, 504].includes(status) && !headers.get("Content-Type")?.includes("json");

// Like fetch, but it resolves only once the whole answer is in, and only if the app sent it.
export async function send(address, options) {
  const doubt = setTimeout(untilUp, DOUBT_MS);
  try {
    const response = await plainFetch(address, {
      ...options,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (isFromProxy(response)) throw new Error();
    await response.clone().arrayBuffer();
    return response;
  } catch {
    untilUp();
    throw new Error(trouble());
  } finally {
    clearTimeout(doubt);
  }
}

let waitCount = 0;
export const waits = () => waitCount;

async function repeat(action, mostTries) {
  for (let tries = 1; ; tries++) {
    try {
      return await action();
    } catch (error) {
      if (tries >= mostTries) throw error;
      waitCount++;
      await pause(tries - 1);
      await untilUp();
    }
  }
}
export const persist = (address, options) => repeat(() => send(address, options), MOST_TRIES);

// Dash never repeats a request, and leaves the part of the page that it was for unbuilt.
async function persistForDash(address, options) {
  const complain = () =>
    notify("Part of this page could not be loaded. Open another page and come back.", "error");
  const response = await persist(address, options).catch(
    (error) => (complain(), Promise.reject(error)),
  );
  if (!response.ok) complain();
  return response;
}
// Jobs see to their own faults, in jobs.mjs.
const isForLayout = (address, options) =>
  String(address).startsWith(`${base()}_dash-`) && !options?.body?.startsWith?.('{"output":"job-');

const loadScript = (src) =>
  new Promise((onload, reject) => {
    const script = Object.assign(document.createElement("script"), {
      src,
      onload,
      onerror: () => reject(script.remove()),
    });
    document.head.append(script);
  });

// Dash asks for a chunk without a fingerprint, so it could not be cached for good.
function fingerprinted(address) {
  const [fingerprint] = document
    .querySelector("script[src*='/dcc/dash_core_components.v']")
    .src.match(/\.v\w+m\d+\.js$/);
  return address.replace(/(\/[\w-]+)\.js$/, `$1${fingerprint}`);
}

/** Starts to watch the connection, and has Dash's own requests repeated when they fail. */
export function startConnection() {
  plainFetch = window.fetch.bind(window);
  banner = document.getElementById("connection");
  watch(
    () => [isSaidOnChart()],
    () => banner.classList.toggle("echo", isSaidOnChart()),
  );
  window.fetch = (address, options) =>
    (isForLayout(address, options) ? persistForDash : plainFetch)(address, options);

  // React remembers a lazy chunk's failure for good, so the loader of Dash's chunks must not fail.
  // An empty chunk is webpack's way to reach that loader.
  (window.webpackChunkdash_core_components ??= []).push([
    ["epidash"],
    {},
    (webpack) => {
      webpack.l = (address, done) =>
        repeat(() => loadScript(fingerprinted(address)), Infinity).then(done);
    },
  ]);
}
