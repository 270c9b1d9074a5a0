// Keeps the Fit page's state over a reload. It never enters a link, so the tab has to store it.

import { get, merge, watch } from "../../core/store.mjs";
import { session } from "../../lib/storage.mjs";

const STORED_KEYS = /** @type {const} */ (["fit", "fitResult", "fitHistory"]);

/** Restores what the tab has stored, and stores each change from now on. */
export function startTabStorage() {
  for (const key of STORED_KEYS) {
    const storageKey = `epidash-${key}`;
    merge({ [key]: session.read(storageKey) });
    watch(
      () => [get([key])],
      () => session.write(storageKey, get([key])),
    );
  }
}
