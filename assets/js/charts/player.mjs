// The clock that plays a run. It moves the state's `day`, which widgets on any page can follow.
// Without a day, the whole run shows. Playing neither asks the server nor redraws a chart.

import { get, set } from "../core/store.mjs";
import { clamped, nearestIndex } from "../lib/numbers.mjs";

/** @import { Milestone } from "./player-state.d.ts" */

/** How long a run plays at the usual speed. */
const RUN_MS = 15000;
// A tab that was hidden carries on from where it was.
const LONGEST_FRAME_MS = 250;

/**
 * Pauses on a day.
 * @param {number | undefined} day Undefined shows the whole run.
 */
export function showDay(day) {
  set(["playing"], false);
  set(["day"], day);
}

/**
 * Pauses some stops away from the day shown. A stop is one day, or several in a long run.
 * @param {number} stops Negative goes back.
 */
export function moveBy(stops) {
  set(["playing"], false);
  const days = get(["live", "playback", "days"]);
  if (!days) return;
  const wanted = stopOf(days, get(["day"])) + stops;
  set(["day"], days[clamped(wanted, 0, days.length - 1)]);
}

/** Pauses on the nearest stop, if the run is playing. */
export function pause() {
  if (get(["playing"])) moveBy(0);
}

/** Plays or pauses. If the whole run shows, playing starts from day 0. */
export function togglePlaying() {
  if (get(["playing"])) return pause();
  const days = get(["live", "playback", "days"]);
  if (!days) return;
  if (!isBeforeEnd(days, get(["day"]))) set(["day"], 0);
  set(["playing"], true);
}

/**
 * Moves the day on at each frame of the screen, for as long as the run is playing.
 * @returns {() => void} Stops the clock.
 */
export function startClock() {
  /** @type {number | undefined} */
  let previous;
  let request = requestAnimationFrame(onFrame);
  /** @param {number} now */
  function onFrame(now) {
    if (!get(["playing"])) return;
    advance(Math.min(now - (previous ?? now), LONGEST_FRAME_MS));
    previous = now;
    request = requestAnimationFrame(onFrame);
  }
  return () => cancelAnimationFrame(request);
}

/**
 * Moves the day on by some playing time, and pauses at the end. It starts from the day shown, so
 * the new run of a dragged slider carries on from the same day.
 * @param {number} milliseconds
 */
export function advance(milliseconds) {
  const playback = get(["live", "playback"]);
  if (!playback) return;
  const { days, progress } = playback;
  const gained = (milliseconds * (get(["speed"]) ?? 1)) / RUN_MS;
  const reached = interpolated(days, progress, get(["day"]) ?? 0) + gained;
  if (reached >= 1) showDay(days.at(-1));
  else set(["day"], interpolated(progress, days, reached));
}

/**
 * Finds the stop that is nearest to a day. Without a day, it is the last stop.
 * @param {number[]} days The day of each stop.
 * @param {number | undefined} day
 */
export function stopOf(days, day) {
  return day === undefined ? days.length - 1 : nearestIndex(days, day);
}

/**
 * Tells whether a part of the run is still hidden.
 * @param {number[]} days The day of each stop.
 * @param {number | undefined} day
 */
export function isBeforeEnd(days, day) {
  return day !== undefined && day < days[days.length - 1];
}

/**
 * Tells whether a milestone has happened by a day. Both count as the whole days that are shown.
 * @param {Milestone} milestone
 * @param {number} day
 */
export function isReached(milestone, day) {
  return Math.round(milestone.day) <= Math.round(day);
}

/**
 * Reads y at `x` from straight lines between points. Beyond them, it gives the nearest end's y.
 * @param {number[]} xs In rising order.
 * @param {number[]} ys
 * @param {number} x
 */
function interpolated(xs, ys, x) {
  const next = xs.findIndex((each) => each > x);
  if (next === -1) return ys[ys.length - 1];
  if (next === 0) return ys[0];
  const share = (x - xs[next - 1]) / (xs[next] - xs[next - 1]);
  return ys[next - 1] + share * (ys[next] - ys[next - 1]);
}
