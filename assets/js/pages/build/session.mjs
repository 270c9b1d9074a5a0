// Keeps the draft in the tab's storage, so that a reload loses no work.

import { get, merge, set, watch } from "../../core/store.mjs";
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
  const refused = KEPT.find((key) => !session.write(storageKey(key), get([key])));
  // An unedited copy of the model in use comes back from the address.
  const hasOwnDraft = get(["draft", "isCopy"]) === false;
  set(["unstored", "draft"], refused === "draft" && hasOwnDraft);
  set(["unstored", "pasted"], (refused === "draft" || refused === "pasted") && hasPastedText());
}

/** Tells whether anything is typed in the dialog for pasting equations. */
function hasPastedText() {
  return Boolean(get(["pasted", "text"])?.trim());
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
