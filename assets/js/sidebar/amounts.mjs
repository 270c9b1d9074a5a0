// The amounts on day 0. Each is stored as a plain number (250) or as a share ("4%").

import { differs, rounded } from "../lib/numbers.mjs";

/** @typedef {number | string} Amount */

/** In a population of 1 the numbers are shares, and this share stands for one person. */
export const ONE_IN_A_MILLION = 1e-6;

/**
 * Gives the number in an amount: 250 for 250, and 4 for "4%".
 * @param {Amount} amount
 */
export const numberIn = (amount) => (typeof amount === "string" ? parseFloat(amount) : amount);

/**
 * Restates a plain number as a share of the population, or a share as a plain number.
 * @param {Amount} amount
 * @param {number} population
 * @returns {Amount}
 */
export function inOtherForm(amount, population) {
  if (typeof amount === "string") return rounded((numberIn(amount) * population) / 100, 12);
  return `${rounded((amount / population) * 100, 12)}%`;
}

/**
 * Whether the user's amount is the given one. A missing amount or the user's "0%" counts as 0.
 * @param {Amount | undefined} own
 * @param {Amount | undefined} given
 */
export function isSameAmount(own = 0, given = 0) {
  return !differs(numberIn(own) ? own : 0, given);
}
