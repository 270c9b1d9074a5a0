// Keeps the draft in the tab's storage, so that a reload loses no work.

import { get, merge, watch } from "../../core/store.mjs";
import { session } from "../../lib/storage.mjs";

const PAUSE_MS = 300;
// The keys of the state to keep. The most valuable are first, in case the storage runs out.
const KEPT = /** @type {const} */ ([
  "draft",
  "pasted",
  "modelsSeen",
  "ownScenario",
  "ownName",
  "draftGood",
  "draftsBefore",
]);

/** @param {string} key */
const storageKey = (key) => `epidash-${key}`;

/** Stores the kept keys. All are removed first, so that old values take no room from new ones. */
function store() {
  for (const key of KEPT) session.remove(storageKey(key));
  for (const key of KEPT) {
    if (!session.write(storageKey(key), get([key]))) return;
  }
}

/** Reads what the tab stored, and from now on stores each change after a pause. */
export function keepInSession() {
  merge(Object.fromEntries(KEPT.map((key) => [key, session.read(storageKey(key))])));
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  watch(
    () => KEPT.map((key) => get([key])),
    () => {
      clearTimeout(timer);
      timer = setTimeout(store, PAUSE_MS);
    },
  );
  addEventListener("pagehide", store);
}
