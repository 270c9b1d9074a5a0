// The arithmetic of a period: its ends as settings and as days, and what keys and drags do to it.

import { MS_PER_DAY } from "../../lib/dates.mjs";
import { clamped } from "../../lib/numbers.mjs";

/** @import { Overview, Period } from "./setup.d.ts" */
/** @import { PageSettings } from "./state.d.ts" */
/** @typedef {Pick<Overview, "hasDates" | "ends">} Extent */

/** @type {Record<string, number>} */
const KEY_STEPS = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -28,
  PageUp: 28,
  Home: -Infinity,
  End: Infinity,
};
const SHIFT_FACTOR = 7;

/** @param {number} day Since 1970. */
export const isoDate = (day) => new Date(day * MS_PER_DAY).toISOString().slice(0, 10);

/**
 * Gives the days that the settings choose, within those of the data.
 * @param {PageSettings} settings
 * @param {Extent} extent
 * @returns {Period}
 */
export function periodOf(settings, { hasDates, ends }) {
  const dates = [settings.first, settings.last];
  const given = hasDates
    ? dates.map((date) => (date ? Date.parse(date) / MS_PER_DAY : undefined))
    : [settings.first_day, settings.last_day];
  const [first, last] = ends.map((end, index) => clamped(given[index] ?? end, ...ends));
  return [first, last];
}

/**
 * Gives the settings with another period.
 * @param {PageSettings} settings
 * @param {Period | undefined} period Undefined is all the data.
 * @param {Extent} extent
 * @returns {PageSettings}
 */
export function withPeriod({ first, last, first_day, last_day, ...rest }, period, { hasDates }) {
  if (!period) return rest;
  if (hasDates) return { ...rest, first: isoDate(period[0]), last: isoDate(period[1]) };
  return { ...rest, first_day: period[0], last_day: period[1] };
}

/**
 * Moves one end to a whole day, without leaving the data or passing the other end.
 * @param {Period} period
 * @param {number} index 0 for the first day, and 1 for the last.
 * @param {number} day
 * @param {Period} ends Of the data.
 * @returns {Period}
 */
export function withEnd([first, last], index, day, ends) {
  const whole = Math.round(day);
  if (index === 0) return [clamped(whole, ends[0], last), last];
  return [first, clamped(whole, first, ends[1])];
}

/**
 * Gives the days by which a key moves an end, or undefined for a key that does not.
 * @param {{key: string, shiftKey: boolean}} event
 */
export function daysOfKey({ key, shiftKey }) {
  return key in KEY_STEPS ? KEY_STEPS[key] * (shiftKey ? SHIFT_FACTOR : 1) : undefined;
}
