// What the teacher does with a lesson on the stage: reveal an answer, and go from step to step.

import { command } from "../../core/server.mjs";
import { get, merge, set, useValue } from "../../core/store.mjs";

/** @import { StepView } from "./state.d.ts" */

/** Tells whether the stage is to show a lesson's step, and not a run. */
export function isStepShown() {
  return get(["present", "show"]) === "step" && get(["lesson", "id"]) !== undefined;
}

/** React hook: gives `isStepShown`. */
export function useIsStepShown() {
  useValue(["present", "show"]);
  useValue(["lesson", "id"]);
  return isStepShown();
}

/** Puts the open step on the stage. A prediction that has been answered is asked again. */
export function presentStep() {
  const { id, step = 1, answer, revealed } = get(["lesson"]);
  const present = { ...get(["present"]), show: /** @type {const} */ ("step") };
  const isAnswered = answer !== undefined || (revealed && get(["live", "step", "prediction"]));
  if (!isAnswered) return merge({ present });
  // The answer is dropped at once, so that the class never sees it.
  merge({ present, lesson: { id, step }, live: {} });
  openStep(step);
}

/**
 * Opens a step of the open lesson, as it is at its start.
 * @param {number} number Counted from 1.
 */
export function openStep(number) {
  command("open_step", [get(["lesson", "id"]), number]);
}

/**
 * Tells what comes next on a step.
 * @param {StepView} step
 * @returns {"answer" | "solution" | "step" | "end"}
 */
export function nextOn({ isPending, isDone, isRevealed, number, stepCount }) {
  if (isPending) return "answer";
  if (!isDone && !isRevealed) return "solution";
  return number < stepCount ? "step" : "end";
}

/** Reveals the answer or a solution. If that has been done, it opens the next step. */
export function goForward() {
  const step = currentStep();
  if (!step) return;
  const next = nextOn(step);
  if (next === "answer") set(["lesson", "revealed"], true);
  if (next === "solution") command("show_solution", null);
  if (next === "step") openStep(step.number + 1);
}

/** Hides what was revealed. If nothing was, it opens the step before. */
export function goBack() {
  const step = currentStep();
  if (!step) return;
  if (step.isRevealed) openStep(step.number);
  else if (step.number > 1) openStep(step.number - 1);
}

/** Gives the step on the stage, unless another is on its way. */
function currentStep() {
  const step = get(["live", "step"]);
  return step?.number === (get(["lesson", "step"]) ?? 1) ? step : undefined;
}
