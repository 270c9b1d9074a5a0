// Conversions between a stored value, which is the model's rate or share, and what a field shows.

import { rounded } from "./numbers.mjs";

/**
 * @typedef {object} Conversion
 * @property {(stored: number) => number} shown
 * @property {(shown: number) => number} stored
 * @property {boolean} [isInverse] Whether a larger stored value shows as a smaller one.
 */

const DAYS_IN = { day: 1, week: 7, month: 365 / 12, year: 365 };
// Rounding to this many digits makes 0.07 show as 7%, and not as 7.000000000000001%.
const EXACT_DIGITS = 15;

/** @param {number} value */
const times100 = (value) => rounded(value * 100, EXACT_DIGITS);
/** @param {number} value */
const over100 = (value) => rounded(value / 100, EXACT_DIGITS);

/** @param {number} factor */
const percentLess = (factor) => rounded(100 - times100(factor), EXACT_DIGITS - 2);

/** @type {Conversion} */
const UNCHANGED = { shown: (value) => value, stored: (value) => value };

/** @type {Map<string, Conversion>} */
const CONVERSIONS = new Map([
  ["percent", { shown: times100, stored: over100 }],
  ["percent less", { shown: percentLess, stored: (cut) => over100(100 - cut) }],
  ["hundreds", { shown: over100, stored: times100 }],
  ["inverse percent", inverse(0.01)],
  ...durations(),
]);

/**
 * Gives the conversion that a field's `show` names. Any other name converts nothing.
 * @param {string} [show] A name from `Quantity.display` in Python, such as "percent" or "days".
 * @returns {Conversion}
 */
export function units(show = "") {
  return CONVERSIONS.get(show) ?? UNCHANGED;
}

const SINGULARS = new Map([
  ["days", "day"],
  ["years", "year"],
  ["people", "person"],
]);

/**
 * Gives the form of a unit that follows a number, as in "1 day" and "2 days".
 * @param {number | string} number As it is shown.
 * @param {string} unit
 */
export function unitAfter(number, unit) {
  return String(number) === "1" ? (SINGULARS.get(unit) ?? unit) : unit;
}

/**
 * Makes the conversion 1 / (value × factor), which is the same in both directions.
 * @param {number} factor
 * @returns {Conversion}
 */
function inverse(factor) {
  /** @param {number} value Both 0 and -0 give Infinity, as does NaN. */
  const convert = (value) => (value ? 1 / (value * factor) : Infinity);
  return { shown: convert, stored: convert, isInverse: true };
}

/**
 * Lists the ways to show a rate as a duration. "days per year" shows a yearly rate in days.
 * @returns {[string, Conversion][]}
 */
function durations() {
  return Object.entries(DAYS_IN).flatMap(([timeUnit, days]) => {
    const ending = timeUnit === "day" ? "" : ` per ${timeUnit}`;
    return [
      [`days${ending}`, inverse(DAYS_IN.day / days)],
      [`years${ending}`, inverse(DAYS_IN.year / days)],
    ];
  });
}
