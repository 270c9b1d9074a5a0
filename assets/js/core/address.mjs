// Keeps the address bar and the browser's history in step with the state.

import { isFramed } from "../lib/frame.mjs";
import { base } from "./base.mjs";
import { attempt, post } from "./server.mjs";
import { get, notify, set, workspace } from "./store.mjs";

// Safari refuses more than a hundred history updates in a short time.
const LEAST_GAP_MS = 350;
const KEY_PAUSE_MS = 1000;

let pages = [];
let fragment = "";
let timer;
let writtenAt = -Infinity;
let isOpening = true;

// One drag, one click or one run of key presses is one gesture, and makes one history entry.
let gestures = 0;
let lastKey = { at: 0 };
const gesture = () => `${gestures} ${get(["edits"])}`;
let writtenGesture, pendingGesture;

function newGesture() {
  flush();
  gestures++;
}

const pathOf = (page) => base() + (page === pages[0] ? "" : page);
export const address = (page = get(["page"])) =>
  `${location.origin}${pathOf(page)}${fragment && `#${fragment}`}`;

function flush() {
  // A frame shares its host's history, so an embed leaves its address alone.
  if (isFramed() || pendingGesture === undefined) return;
  clearTimeout(timer);
  if (address() !== location.href) {
    const continues = isOpening || pendingGesture === writtenGesture;
    history[continues ? "replaceState" : "pushState"](null, "", address());
    writtenGesture = isOpening ? undefined : pendingGesture;
    writtenAt = performance.now();
  }
  isOpening = false;
  pendingGesture = undefined;
}

/** @type {Set<(link: string) => void>} */
const linkListeners = new Set();

/**
 * Hook: calls back with each new link, just before it goes into the address bar.
 * @param {(link: string) => void} listener
 */
export function beforeShowAddress(listener) {
  linkListeners.add(listener);
}

export function showAddress(link) {
  linkListeners.forEach((listener) => listener(link));
  if (pendingGesture !== gesture()) flush();
  fragment = link;
  pendingGesture = gesture();
  clearTimeout(timer);
  const wait = pendingGesture === writtenGesture ? writtenAt + LEAST_GAP_MS - performance.now() : 0;
  if (wait > 0) timer = setTimeout(flush, wait);
  else flush();
}

async function openAddress() {
  clearTimeout(timer);
  pendingGesture = writtenGesture = undefined;
  const { hash, search, pathname } = location;
  const wanted = pathname.slice(pathname.startsWith(base()) ? base().length : 1).replace(/\/$/, "");
  const problem = await (hash.length > 1
    ? attempt("open_link", hash)
    : attempt("open_query", search));
  if (problem && get(["scenario"])) {
    // The work on screen stays, so the address has to go back to it.
    history.replaceState(null, "", address());
  } else {
    if (problem) await attempt("open_query", "");
    isOpening = true;
    // Half-typed text belongs to the state that was left.
    set(["resets"], Date.now());
    if (get(["scenario"])) set(["page"], pages.includes(wanted) ? wanted : pages[0]);
  }
  if (problem) notify(problem, "error");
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

export function goTo(page) {
  if (page === get(["page"])) return;
  flush();
  set(["notices"], []);
  set(["page"], page);
  if (!isFramed()) history.pushState(null, "", address());
}

/** @typedef {() => Promise<string | undefined>} LinkMaker Resolves to a link, unless it fails. */
/** @type {Map<string, LinkMaker>} */
const linkMakers = new Map();

/**
 * Hook: lets a page make the link that is shared from it, in place of `workspaceLink`.
 * @param {string} page
 * @param {LinkMaker} makeLink
 */
export function setLinkMaker(page, makeLink) {
  linkMakers.set(page, makeLink);
}

/** The link to share from the present page. */
export const shareLink = () => (linkMakers.get(get(["page"])) ?? workspaceLink)();

// The address of exactly what is on screen, even if the last edit's answer is still on its way.
export async function workspaceLink() {
  const reply = await post("link", { workspace: workspace() });
  if (reply.problem) notify(reply.problem, "error");
  return reply.link && `${location.origin}${pathOf(get(["page"]))}#${reply.link}`;
}

/** Starts to tell one gesture from the next. */
export function startAddress() {
  addEventListener("pointerdown", newGesture, true);
  addEventListener("focusin", newGesture, true);
  addEventListener(
    "keydown",
    ({ timeStamp }) => {
      if (timeStamp - lastKey.at > KEY_PAUSE_MS) newGesture();
      lastKey = { at: timeStamp };
    },
    true,
  );
}
