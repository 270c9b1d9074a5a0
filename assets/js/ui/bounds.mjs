// The two boxes of a range to search.

import { NumberField } from "./field.mjs";

/**
 * @typedef {object} BoundsProps
 * @property {string} label
 * @property {string} [show]
 * @property {string} [unit]
 * @property {readonly (number | null)[]} [limits]
 * @property {number[]} bounds As stored.
 * @property {boolean} [isReversed] Whether the second bound is shown first.
 * @property {(bounds: number[]) => void} onBounds
 */

const h = React.createElement;

/** @param {BoundsProps} props */
export function Bounds({ label, show, unit, limits, bounds, isReversed, onBounds }) {
  /**
   * @param {string} word
   * @param {number} index The place in `bounds`.
   */
  const box = (word, index) =>
    h(NumberField, {
      label: `${label} ${word}`,
      show,
      unit,
      limits,
      value: bounds[index],
      /** @param {number | undefined} value */
      onValue: (value) => onBounds(bounds.with(index, value ?? bounds[index])),
    });
  const [from, to] = isReversed ? [1, 0] : [0, 1];
  return h("div", { className: "bounds" }, box("from", from), box("to", to));
}
