// The button on a measure's card that opens "Find the best…", which Explore draws.

import { goTo } from "../core/address.mjs";
import { get, set } from "../core/store.mjs";

/** @import { ChangePath } from "./field-props.d.ts" */

/** The choices of the last search, and the measures that they were made for. */
let last = { key: "", choices: {} };

/** @param {{path: ChangePath}} props */
export function FindBest({ path: [, list, index] }) {
  function open() {
    const choices = last.key === keyOf(list, index) ? last.choices : {};
    goTo("explore");
    set(["plan"], { ...choices, measure: [list, index] });
  }
  return React.createElement("button", { className: "find-best", onClick: open }, "Find the best…");
}

/** Closes the dialog, and keeps its choices for the next search on the same measure. */
export function closeFindBest() {
  const { measure, ...choices } = get(["plan"]) ?? {};
  if (measure) last = { key: keyOf(...measure), choices };
  set(["plan"], undefined);
}

/**
 * Choices name measures by their places, so they lapse when the list of measures changes.
 * @param {string} list
 * @param {number} index
 */
function keyOf(list, index) {
  const { model, preset, interventions, pulses } = get(["scenario"]);
  const kinds = interventions.map(({ parameter, factor }) => [parameter, factor === undefined]);
  return JSON.stringify([model, preset, kinds, pulses.length, list, index]);
}
