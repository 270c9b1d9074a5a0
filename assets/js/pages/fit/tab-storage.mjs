// Keeps the Fit page's state over a reload. It never enters a link, so the tab has to store it.

import { get, merge, set, watch } from "../../core/store.mjs";
import { session } from "../../lib/storage.mjs";

const STORED_KEYS = /** @type {const} */ (["fit", "fitResult", "fitHistory"]);

/** @type {Set<string>} The keys that the storage refused last time. */
const refused = new Set();

/**
 * Stores a key of the state, and notes whether a reload would lose the user's data or fit.
 * @param {string} storageKey
 * @param {(typeof STORED_KEYS)[number]} key
 */
function store(storageKey, key) {
  if (session.write(storageKey, get([key]))) refused.delete(key);
  else refused.add(key);
  set(["unstored", "fit"], refused.size > 0 && get(["fit", "source"]) !== undefined);
}

/** Restores what the tab has stored, and stores each change from now on. */
export function startTabStorage() {
  for (const key of STORED_KEYS) {
    const storageKey = `epidash-${key}`;
    merge({ [key]: session.read(storageKey) });
    watch(
      () => [get([key])],
      () => store(storageKey, key),
    );
  }
}
