// How the days of an intervention or a campaign move. The fields and the handles share this.
// A spell is the time from an intervention's start to its end.

import { get, set } from "../core/store.mjs";
import { rounded } from "../lib/numbers.mjs";

/** @import { Dated } from "../core/workspace.d.ts" */
/** @import { ChangePath } from "./field-props.d.ts" */
/** @typedef {"start" | "end"} Edge */

/**
 * Whether a change is an intervention that repeats. Its end is then that of its first spell,
 * while a campaign's end stops all its repeats.
 * @param {ChangePath} path
 * @param {Dated | undefined} change
 */
export function isRepeatingSpell(path, change) {
  return path[1] === "interventions" && Boolean(change?.every);
}

/**
 * Sets the start or the end of a change. A repeating spell keeps its length as its start moves.
 * @param {ChangePath} path
 * @param {Edge} edge
 * @param {number | undefined} day Undefined removes the end.
 * @param {boolean} [keepsLength] Whether one that does not repeat keeps its length too.
 */
export function setDay(path, edge, day, keepsLength) {
  const change = get(path);
  const movesWholeSpell = edge === "start" && (keepsLength || isRepeatingSpell(path, change));
  if (!movesWholeSpell || day === undefined || change.end === undefined) {
    set([...path, edge], day);
  } else if (day !== change.start) {
    set(path, { ...change, start: day, end: rounded(day + change.end - change.start, 12) });
  }
}

/**
 * Gives the first and the last whole day to which a start or an end can be dragged.
 * @param {ChangePath} path
 * @param {Dated} change
 * @param {Edge} edge
 * @param {number} lastDay The last day of the chart.
 * @returns {[number, number]} The first is the greater if there is no such day.
 */
export function dayBounds(path, change, edge, lastDay) {
  const repeats = isRepeatingSpell(path, change);
  if (edge === "start") {
    // A repeating spell moves as a whole, so its end is not in the way.
    const beforeEnd = repeats ? Infinity : Math.ceil(change.end ?? Infinity) - 1;
    return [0, Math.min(beforeEnd, lastDay)];
  }
  const nextStart = repeats && change.every ? Math.floor(change.start + change.every) : Infinity;
  return [Math.floor(change.start) + 1, Math.min(nextStart, lastDay)];
}
