// The scales of sliders: where they stop, and which value each stop stands for.

import { clamped, rounded, roundStep } from "./numbers.mjs";

/**
 * @typedef {object} Scale
 * @property {number} min The first position.
 * @property {number} max The last position.
 * @property {number} step The distance between two positions.
 * @property {(value: number) => number} position
 * @property {(position: number) => number} value
 */

const MAX_LINEAR_STEPS = 250;
const LOG_STEPS = 200;
const OPEN_END_FACTOR = 1000;

/**
 * Makes the scale of a slider. One that reaches infinity is always logarithmic.
 * @param {number} low
 * @param {number} high
 * @param {{log?: boolean, whole?: boolean}} kind `whole` allows only whole numbers.
 * @returns {Scale}
 */
export function sliderScale(low, high, { log = false, whole = false }) {
  return log || high === Infinity ? logScale(low, high, whole) : linearScale(low, high, whole);
}

/**
 * Makes a scale whose positions are the values themselves, in round steps.
 * @param {number} low
 * @param {number} high
 * @param {boolean} isWhole
 * @returns {Scale}
 */
function linearScale(low, high, isWhole) {
  const finest = roundStep((high - low) / MAX_LINEAR_STEPS);
  const step = isWhole ? Math.max(1, Math.round(finest)) : rounded(finest, 1);
  // Rounding keeps an end such as 0.3 / 0.1 = 2.9999999999999996 from losing its stop.
  const min = rounded(Math.ceil(rounded(low / step, 9)) * step, 12);
  const max = rounded(Math.floor(rounded(high / step, 9)) * step, 12);
  return { min, max, step, position: (value) => value, value: (position) => position };
}

/**
 * Makes a logarithmic scale. An end at 0 or infinity is the last stop after three powers of ten.
 * @param {number} low
 * @param {number} high
 * @param {boolean} isWhole
 * @returns {Scale}
 */
function logScale(low, high, isWhole) {
  const from = low || high / OPEN_END_FACTOR || high;
  const to = high === Infinity ? low * OPEN_END_FACTOR : high;
  const logLength = Math.log(to) - Math.log(from);
  const digits = logLength / LOG_STEPS < 0.1 && !isWhole ? 3 : 2;
  return {
    min: 0,
    max: LOG_STEPS,
    step: 1,
    position(value) {
      return clamped(
        Math.round(((Math.log(value) - Math.log(from)) / logLength) * LOG_STEPS),
        0,
        LOG_STEPS,
      );
    },
    value(position) {
      if (position === 0) return low;
      if (position === LOG_STEPS) return high;
      const value = rounded(Math.exp(Math.log(from) + (logLength * position) / LOG_STEPS), digits);
      return clamped(isWhole ? Math.round(value) : value, low, high);
    },
  };
}
