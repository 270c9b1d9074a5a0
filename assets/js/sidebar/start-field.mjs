// The field for one amount on day 0. A click on its unit switches between a number and a share.

import { set, useValue } from "../core/store.mjs";
import { parse } from "../lib/numbers.mjs";
import { unitAfter } from "../lib/units.mjs";
import { NumberField } from "../ui/field.mjs";
import { ONE_IN_A_MILLION, inOtherForm, isSameAmount, numberIn } from "./amounts.mjs";

/** @import { Amount } from "./amounts.mjs" */

const h = React.createElement;

/**
 * @typedef {object} StartFieldProps
 * @property {readonly ["scenario", "initial", string]} path
 * @property {string} label
 * @property {string} [symbol]
 * @property {string} [help]
 * @property {Amount} defaultValue
 * @property {string} [counted] What the compartment counts, if not people.
 */

/**
 * @typedef {object} Form One way to show an amount.
 * @property {string} unit
 * @property {string} inWords Ends the sentence "Give Infectious …".
 * @property {string} show
 * @property {[number, number]} range
 * @property {[number, number | null]} limits
 */

/** @typedef {{plain: Form, relative: Form}} Forms For a plain number, and for a share. */

/**
 * Edits one amount on day 0, in the form in which it is stored.
 * @param {StartFieldProps} props
 */
export function StartField({ path, defaultValue, counted, ...props }) {
  const amount = useValue(path) ?? 0;
  const population = useValue(["scenario", "population"]);
  const isShare = typeof amount === "string";
  const { plain, relative } = counted
    ? formsInUnit(counted, population, defaultValue)
    : formsOfPeople(population);
  const { unit, show, range, limits } = isShare ? relative : plain;
  const switchLabel = `Give ${props.label} ${(isShare ? plain : relative).inWords}`;

  /**
   * Switches to a share when "4%" is typed into a box of people.
   * @param {string} text
   */
  function acceptShare(text) {
    if (isShare || counted || !text.trim().endsWith("%")) return undefined;
    const share = parse(text.trim().slice(0, -1));
    if (!(share >= 0 && share <= 100)) return undefined;
    set(path, `${share}%`);
    return {};
  }

  const unitButton = h(
    "button",
    {
      className: "unit",
      title: switchLabel,
      "aria-label": switchLabel,
      onClick: () => set(path, inOtherForm(amount, population)),
    },
    unitAfter(numberIn(amount), unit),
  );
  return h(NumberField, {
    ...props,
    unit,
    show,
    range,
    limits,
    log: true,
    value: numberIn(amount),
    changed: !isSameAmount(amount, defaultValue),
    onValue: (next) => set(path, isShare ? `${next}%` : next),
    onReset: () => set(path, defaultValue),
    intercept: acceptShare,
    unitControl: unitButton,
  });
}

/**
 * Gives the forms for a compartment of people, which holds at most the whole population.
 * @param {number} population
 * @returns {Forms}
 */
function formsOfPeople(population) {
  const isInShares = population === 1;
  /** @type {Form} */
  const relative = {
    unit: "%",
    inWords: "in per cent",
    show: "value",
    range: [isInShares ? 100 * ONE_IN_A_MILLION : 0, 100],
    limits: [0, 100],
  };
  /** @type {Form} */
  const share = {
    unit: "share",
    inWords: "as a share",
    show: "value",
    range: [ONE_IN_A_MILLION, 1],
    limits: [0, 1],
  };
  /** @type {Form} */
  const people = {
    unit: "people",
    inWords: "in people",
    show: "count",
    range: [0, Math.max(population, 10)],
    limits: [0, population],
  };
  return { plain: isInShares ? share : people, relative };
}

/**
 * Gives the forms for a compartment of something else, such as mosquitoes, which has no limit.
 * @param {string} unit
 * @param {number} population
 * @param {Amount} defaultValue The slider ends at 100 times this.
 * @returns {Forms}
 */
function formsInUnit(unit, population, defaultValue) {
  const usual = numberIn(defaultValue) * (typeof defaultValue === "string" ? population / 100 : 1);
  const sliderEnd = 100 * usual || 10 * population;
  return {
    plain: { unit, inWords: `in ${unit}`, show: "count", range: [0, sliderEnd], limits: [0, null] },
    relative: {
      unit: "per person",
      inWords: "per person",
      show: "hundreds",
      range: [0, (100 * sliderEnd) / population],
      limits: [0, null],
    },
  };
}
