// The steps that this browser has finished. Without storage, they last until the page is closed.

import { get, set, useValue } from "../../core/store.mjs";
import { local } from "../../lib/storage.mjs";

/** @import { ListedLesson } from "./answer.d.ts" */

const STORAGE_KEY = "epidash-lessons";

/** Restores the progress of earlier visits. */
export function restoreProgress() {
  const stored = local.read(STORAGE_KEY);
  if (Array.isArray(stored)) set(["finishedSteps"], stored);
}

/**
 * Records that a step is finished.
 * @param {string} id The lesson's id.
 * @param {number} number Counted from 1.
 */
export function markFinished(id, number) {
  const finished = get(["finishedSteps"]) ?? [];
  const key = stepKey(id, number);
  if (!finished.includes(key)) saveProgress([...finished, key]);
}

/** Marks every step as not finished. */
export function forgetProgress() {
  saveProgress([]);
}

/**
 * React hook: tells for each step of a lesson whether it is finished.
 * @param {ListedLesson} lesson
 * @returns {boolean[]}
 */
export function useFinished({ id, steps }) {
  const finished = useValue(["finishedSteps"]) ?? [];
  return steps.map((_, index) => finished.includes(stepKey(id, index + 1)));
}

/**
 * @param {string} id
 * @param {number} number
 */
const stepKey = (id, number) => `${id}/${number}`;

/** @param {string[]} finished */
function saveProgress(finished) {
  set(["finishedSteps"], finished);
  local.write(STORAGE_KEY, finished);
}
