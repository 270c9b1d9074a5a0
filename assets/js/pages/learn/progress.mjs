// The steps that this browser has finished, and the first attempt at each.
// Without storage, they last until the page is closed.

import { get, merge, set, useValue, watch } from "../../core/store.mjs";
import { local } from "../../lib/storage.mjs";
import { Unstored } from "../../ui/unstored.mjs";
import { attemptAt, isAttempt } from "./attempts.mjs";

/** @import { ListedLesson } from "./answer.d.ts" */
/** @import { Attempt, Attempts } from "./attempts.mjs" */

// Earlier releases stored only the first of these.
const FINISHED_KEY = "epidash-lessons";
const ATTEMPTS_KEY = "epidash-first-attempts";
const UNSTORED = "A reload will lose your latest answers. Copy or print them from “Your answers”.";

/** @type {string | undefined} The step that was last seen still to be done. */
let openStepKey;

/** Restores the progress of earlier visits, and records each step that is finished from now on. */
export function startProgress() {
  addStoredProgress();
  watch(() => [get(["live", "step"])], recordAttempt);
}

/** Marks every step as not finished. */
export function forgetProgress() {
  merge({ finishedSteps: [], firstAttempts: {} });
  local.remove(FINISHED_KEY);
  local.remove(ATTEMPTS_KEY);
  set(["unstored", "progress"], false);
}

/**
 * Lists the first attempt at each step of a lesson.
 * @param {Pick<ListedLesson, "id" | "steps">} lesson
 * @returns {Attempts}
 */
export function attemptsOf({ id, steps }) {
  return steps.map((_, index) => attemptOf(id, index + 1));
}

/**
 * Gives the first attempt at one step, if it is finished.
 * @param {string} id The lesson's id.
 * @param {number} number Counted from 1.
 * @returns {Attempt | undefined}
 */
export function attemptOf(id, number) {
  const key = stepKey(id, number);
  if (!get(["finishedSteps"])?.includes(key)) return undefined;
  return get(["firstAttempts"])?.[key] ?? { outcome: "done" };
}

/**
 * React hook: gives `attemptsOf` a lesson.
 * @param {ListedLesson} lesson
 */
export function useAttempts(lesson) {
  useValue(["finishedSteps"]);
  return attemptsOf(lesson);
}

/** Says so if the latest progress could not be stored. */
export function UnstoredProgress() {
  return React.createElement(Unstored, { name: "progress" }, UNSTORED);
}

/** Records the step on screen, the first time that it is finished. */
function recordAttempt() {
  const step = get(["live", "step"]);
  if (!step?.lesson) return;
  const key = stepKey(step.lesson, step.number);
  const attempt = attemptAt(step, key === openStepKey);
  if (!attempt) openStepKey = key;
  if (!attempt || get(["finishedSteps"])?.includes(key)) return;
  // Another tab may have finished steps meanwhile.
  addStoredProgress();
  const finishedSteps = get(["finishedSteps"]) ?? [];
  if (finishedSteps.includes(key)) return;
  const progress = {
    finishedSteps: [...finishedSteps, key],
    firstAttempts: { ...get(["firstAttempts"]), [key]: attempt },
  };
  merge(progress);
  const isStored =
    replaceStored(FINISHED_KEY, progress.finishedSteps) &&
    replaceStored(ATTEMPTS_KEY, progress.firstAttempts);
  set(["unstored", "progress"], !isStored);
}

/** Adds what the storage holds to what this page knows. */
function addStoredProgress() {
  const finished = local.read(FINISHED_KEY);
  const keys = Array.isArray(finished) ? finished : [];
  /** @type {Record<string, Attempt>} */
  const attempts = {};
  for (const [key, attempt] of Object.entries(local.read(ATTEMPTS_KEY) ?? {})) {
    if (isAttempt(attempt)) attempts[key] = attempt;
  }
  merge({
    finishedSteps: [...new Set([...keys, ...(get(["finishedSteps"]) ?? [])])],
    firstAttempts: { ...attempts, ...get(["firstAttempts"]) },
  });
}

/**
 * Stores a value. If it does not fit, the earlier one is put back.
 * @param {string} key
 * @param {unknown} value
 * @returns {boolean} Whether it was stored.
 */
function replaceStored(key, value) {
  const earlier = local.readText(key);
  if (local.write(key, value)) return true;
  if (earlier !== undefined) local.writeText(key, earlier);
  return false;
}

/**
 * @param {string} id
 * @param {number} number
 */
const stepKey = (id, number) => `${id}/${number}`;
