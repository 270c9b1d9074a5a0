// Checks what was typed into a number field, and says what is wrong with it.

import { format, parse } from "../lib/numbers.mjs";
import { unitAfter, units } from "../lib/units.mjs";

/**
 * @typedef {object} EntryRules
 * @property {string} label
 * @property {string} [unit] Follows the box. It may also be typed after the number.
 * @property {string} [show] Names the conversion for display, such as "count" or "percent".
 * @property {readonly (number | null)[]} [limits] The least and the most, as stored. Null is none.
 * @property {boolean} [whole] Whether only whole numbers are allowed.
 * @property {boolean} [optional] Whether the box may be left empty.
 */
/**
 * What an entry comes to. With neither key, it is accepted and there is nothing to store.
 * @typedef {object} Outcome
 * @property {number} [value] The value to store. It is undefined for an optional box left empty.
 * @property {string} [problem]
 */

const MAX_QUOTED_LETTERS = 30;

/**
 * Turns typed text into the value to store, or into a sentence that says what is allowed.
 * @param {string} text
 * @param {EntryRules} rules
 * @returns {Outcome}
 */
export function readEntry(text, rules) {
  const { label, show, unit = "", whole, optional } = rules;
  const typed = text.trim();
  const digits = withoutUnit(typed, unit);
  if (optional && !digits.trim()) return { value: undefined };

  const value = units(show).stored(parse(digits, show === "count"));
  const [least, most] = storedLimits(rules);
  const isInside = Number.isFinite(value) && value >= least && value <= most;
  if (isInside && (!whole || Number.isInteger(value))) return { value };

  const found = typed ? `not “${typed.slice(0, MAX_QUOTED_LETTERS)}”` : "but its box is empty";
  return { problem: `${label} must be ${describeAllowed(rules)}, ${found}.` };
}

/**
 * Converts two stored ends for display, the smaller first. An inverse conversion swaps them.
 * @param {readonly number[]} ends
 * @param {string} [show]
 */
export function shownEnds(ends, show) {
  return ends.map(units(show).shown).sort((a, b) => a - b);
}

/**
 * Removes the unit, or its first word, from the end of an entry.
 * @param {string} text
 * @param {string} unit
 */
function withoutUnit(text, unit) {
  const ending = [unit, unitAfter(1, unit), unit.split(" ")[0]].find(
    (words) => words && text.endsWith(words),
  );
  return ending ? text.slice(0, -ending.length) : text;
}

/**
 * Gives the limits, with infinity where there is none.
 * @param {EntryRules} rules
 */
function storedLimits({ limits = [] }) {
  return [limits[0] ?? -Infinity, limits[1] ?? Infinity];
}

/**
 * Says what a field takes, such as "a number from 0 to 100%".
 * @param {EntryRules} rules
 */
function describeAllowed(rules) {
  const { show, unit = "", whole } = rules;
  const [low, high] = shownEnds(storedLimits(rules), show);
  const [least, most] = [low, high].map((end) => format(end, show === "count"));
  const kind = whole ? "a whole number" : "a number";
  const lastEnd = high < Infinity ? most : least;
  const suffix = unit.startsWith("%") ? unit : ` ${unitAfter(lastEnd, unit)}`.trimEnd();
  if (low === -Infinity) return high === Infinity ? kind : `${kind} up to ${most}${suffix}`;
  if (high < Infinity) return `${kind} from ${least} to ${most}${suffix}`;
  return `${kind} ${units(show).isInverse ? "above" : "of at least"} ${least}${suffix}`;
}
