// The browser's storage, guarded. It can be full, or blocked as in some embedded frames.
// The page then works as well, until it is reloaded.

/**
 * @typedef {object} GuardedStorage None of its methods throws.
 * @property {(key: string) => string | undefined} readText
 * @property {(key: string, text: string) => boolean} writeText Returns whether it was stored.
 * @property {(key: string) => unknown} read Reads JSON. Missing, broken or null gives undefined.
 * @property {(key: string, value: unknown) => boolean} write Writes JSON, with null for undefined.
 * @property {(key: string) => void} remove
 */

/**
 * Runs an action, and returns undefined if it throws.
 * @template T
 * @param {() => T} action
 * @returns {T | undefined}
 */
function unlessItFails(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/**
 * Wraps one of the browser's storages.
 * @param {() => Storage} open A function, because even naming a blocked storage throws.
 * @returns {GuardedStorage}
 */
function guarded(open) {
  /** @type {GuardedStorage} */
  const storage = {
    readText: (key) => unlessItFails(() => open().getItem(key)) ?? undefined,
    writeText(key, text) {
      // Removed first, so that a value too large to keep does not leave an older one behind.
      storage.remove(key);
      try {
        open().setItem(key, text);
        return true;
      } catch {
        return false;
      }
    },
    read: (key) => unlessItFails(() => JSON.parse(storage.readText(key) ?? "null")) ?? undefined,
    write: (key, value) => storage.writeText(key, JSON.stringify(value ?? null)),
    remove: (key) => unlessItFails(() => open().removeItem(key)),
  };
  return storage;
}

/** Lasts from one visit to the next. */
export const local = guarded(() => localStorage);

/** Lasts as long as the tab. */
export const session = guarded(() => sessionStorage);
