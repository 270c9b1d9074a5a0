// Changes to the draft, with Undo and Redo.

import { get, merge } from "../../core/store.mjs";

/** @import { Draft } from "./types.d.ts" */

const MAX_UNDO_STEPS = 40;

/**
 * Names what the last change was part of, such as typing in one box.
 * Changes in a row with the same gesture are undone together.
 * @type {string | undefined}
 */
let lastGesture;

/** Whether the last change was part of a gesture, so that more are likely to follow. */
export const isInGesture = () => lastGesture !== undefined;

/** Makes the next change a step of its own. */
export function endGesture() {
  lastGesture = undefined;
}

/**
 * Replaces the draft, and keeps the old one for Undo.
 * @param {Draft} draft
 * @param {string} [gesture]
 */
export function replaceDraft(draft, gesture) {
  const old = get(["draft"]);
  const isSameStep = gesture !== undefined && gesture === lastGesture;
  lastGesture = gesture;
  const before = get(["draftsBefore"]) ?? [];
  const draftsBefore = old && !isSameStep ? [...before, old].slice(-MAX_UNDO_STEPS) : before;
  merge({ draft, draftsBefore, draftsAfter: [] });
}

/**
 * Changes parts of the draft, which makes it the user's own work.
 * @param {Partial<Draft>} changes
 * @param {string} [gesture]
 */
export function editDraft(changes, gesture) {
  const old = get(["draft"]);
  if (old) replaceDraft({ ...old, isCopy: false, isInUse: false, ...changes }, gesture);
}

/**
 * Takes the draft from the end of one list, and puts the present one on the other.
 * @param {"draftsBefore" | "draftsAfter"} from
 * @param {"draftsBefore" | "draftsAfter"} to
 */
function step(from, to) {
  endGesture();
  const steps = get([from]) ?? [];
  merge({
    draft: steps.at(-1),
    [from]: steps.slice(0, -1),
    [to]: [...(get([to]) ?? []), get(["draft"])],
  });
}

export const undo = () => step("draftsBefore", "draftsAfter");
export const redo = () => step("draftsAfter", "draftsBefore");
