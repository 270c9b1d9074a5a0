// Keeps the address bar and the browser's history in step with the state.
//
// An address is the page's path and, after "#", a link: the workspace as the server encoded it.
// One gesture makes one history entry. A gesture is a drag, a click, a run of keys or a command.

import { isFramed } from "../lib/frame.mjs";
import { base } from "./base.mjs";
import { attempt, post } from "./server.mjs";
import { get, notify, set, workspace } from "./store.mjs";

/** @import { Reply } from "./server.mjs" */
/** @import { Workspace } from "./workspace.d.ts" */
/** @typedef {() => Promise<string | undefined>} LinkMaker Gives a whole address, unless it fails. */

// Safari refuses more than a hundred history updates in a short time.
const MIN_GAP_MS = 350;
const KEY_PAUSE_MS = 1000;

/** @type {string[]} The first is the home page. */
let pages = [];
let latestLink = "";
// The first link after an address was opened only completes that history entry.
let isJustOpened = true;
let gestureCount = 0;
/** @type {string | undefined} The gesture whose link is not in the address bar yet. */
let unwrittenGesture;
/** @type {string | undefined} The gesture that made the present history entry. */
let writtenGesture;
let writtenAt = -Infinity;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let writeTimer;
/** @type {Set<(link: string) => void>} */
const linkListeners = new Set();
/** @type {Map<string | undefined, LinkMaker>} */
const linkMakers = new Map();
/** @type {Map<string | undefined, () => string>} */
const linkDescribers = new Map();

/** Starts to tell one gesture from the next. */
export function startAddress() {
  let lastKeyAt = 0;
  /** @param {KeyboardEvent} event */
  function onKey({ timeStamp }) {
    if (timeStamp - lastKeyAt > KEY_PAUSE_MS) beginGesture();
    lastKeyAt = timeStamp;
  }
  addEventListener("pointerdown", beginGesture, true);
  addEventListener("focusin", beginGesture, true);
  addEventListener("keydown", onKey, true);
}

/**
 * Opens what the address names, now and after each Back or Forward.
 * @param {string[]} pageNames The first is the home page.
 */
export function followAddress(pageNames) {
  pages = pageNames;
  addEventListener("popstate", openAddress);
  openAddress();
}

/**
 * The whole address of a page, with the latest link.
 * @param {string} [page] By default the open page.
 */
export function address(page = get(["page"])) {
  return addressWith(page, latestLink);
}

/**
 * Opens another page, with a history entry of its own.
 * @param {string} page
 */
export function goTo(page) {
  if (page === get(["page"])) return;
  writeHistory();
  set(["notices"], []);
  set(["page"], page);
  if (!isFramed()) history.pushState(null, "", address());
}

/**
 * Puts a new link in the address bar: at once for a new gesture, and at a slow pace within one.
 * @param {string} link
 */
export function showAddress(link) {
  linkListeners.forEach((listener) => listener(link));
  if (unwrittenGesture !== currentGesture()) writeHistory();
  latestLink = link;
  unwrittenGesture = currentGesture();
  clearTimeout(writeTimer);
  const wait = unwrittenGesture === writtenGesture ? writtenAt + MIN_GAP_MS - performance.now() : 0;
  if (wait > 0) writeTimer = setTimeout(writeHistory, wait);
  else writeHistory();
}

/**
 * Hook: calls back with each new link, just before it goes into the address bar.
 * @param {(link: string) => void} listener
 */
export function beforeShowAddress(listener) {
  linkListeners.add(listener);
}

/**
 * Hook: lets a page make the address that is shared from it, in place of `workspaceLink`.
 * @param {string} page
 * @param {LinkMaker} makeLink
 * @param {() => string} [describe] Says what it opens, if that is not just what is on screen.
 */
export function setLinkMaker(page, makeLink, describe) {
  linkMakers.set(page, makeLink);
  if (describe) linkDescribers.set(page, describe);
}

/** Says what the open page's link opens. Gives undefined if it opens just what is on screen. */
export const describeLink = () => linkDescribers.get(get(["page"]))?.();

/** Gives the address to share from the open page. */
export function shareLink() {
  const makeLink = linkMakers.get(get(["page"])) ?? workspaceLink;
  return makeLink();
}

/**
 * Asks for the address of a page and a workspace. The address bar may be one edit behind.
 * @param {string} [page] By default the open page.
 * @param {Partial<Workspace>} [linked] By default what is on screen.
 */
export async function workspaceLink(page = get(["page"]), linked = workspace()) {
  /** @type {Reply<{link: string}>} */
  const reply = await post("link", { workspace: linked });
  if (reply.problem === undefined) return addressWith(page, reply.link);
  notify(reply.problem, "error");
  return undefined;
}

/**
 * The whole address of a page, with a link if there is one.
 * @param {string | undefined} page
 * @param {string} link
 */
function addressWith(page, link) {
  const path = page === pages[0] ? "" : page;
  return `${location.origin}${base()}${path}${link && `#${link}`}`;
}

/** Names the gesture in progress. A command counts as a new one. */
export function currentGesture() {
  return `${gestureCount} ${get(["edits"])}`;
}

/** Finishes the history entry of the last gesture, and starts the next gesture. */
function beginGesture() {
  writeHistory();
  gestureCount++;
}

/** Writes any link that waits. It replaces its own gesture's entry, or else adds an entry. */
function writeHistory() {
  // A frame shares its host's history, so an embed leaves its address alone.
  if (isFramed() || unwrittenGesture === undefined) return;
  clearTimeout(writeTimer);
  if (address() !== location.href) {
    if (isJustOpened || unwrittenGesture === writtenGesture) {
      history.replaceState(null, "", address());
    } else {
      history.pushState(null, "", address());
    }
    writtenGesture = isJustOpened ? undefined : unwrittenGesture;
    writtenAt = performance.now();
  }
  isJustOpened = false;
  unwrittenGesture = undefined;
}

/** Opens the page and the workspace that the address bar names. */
async function openAddress() {
  clearTimeout(writeTimer);
  unwrittenGesture = undefined;
  writtenGesture = undefined;
  const page = pageInAddress();
  const { hash, search } = location;
  const hasLink = hash.length > 1;
  const problem = await (hasLink ? attempt("open_link", hash) : attempt("open_query", search));
  if (problem && get(["scenario"])) {
    // The work on screen stays, so the address has to go back to it.
    history.replaceState(null, "", address());
  } else {
    // With nothing on screen yet, a broken address opens the default scenario.
    if (problem) await attempt("open_query", "");
    isJustOpened = true;
    set(["resets"], Date.now());
    if (get(["scenario"])) set(["page"], page);
  }
  if (problem) notify(problem, "error");
}

/** The page that the address bar names, or else the home page. */
function pageInAddress() {
  const { pathname } = location;
  const prefix = pathname.startsWith(base()) ? base() : "/";
  const name = pathname.slice(prefix.length).replace(/\/$/, "");
  return pages.includes(name) ? name : pages[0];
}
