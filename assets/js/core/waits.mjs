// Tells the user that the page is waiting, once that has gone on long enough to be noticed.

import { set } from "./store.mjs";

const PATIENCE_MS = 1200;
let lastWait = 0;

/**
 * @template Result
 * @param {Promise<Result>} work
 * @returns {Promise<Result>}
 */
export function saidIfSlow(work) {
  const path = /** @type {const} */ (["waits", `wait ${++lastWait}`]);
  const timer = setTimeout(() => set(path, "Working on it…"), PATIENCE_MS);
  return work.finally(() => {
    clearTimeout(timer);
    set(path, undefined);
  });
}
