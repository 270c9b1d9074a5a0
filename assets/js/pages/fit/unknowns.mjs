// The list of values that a fit can estimate. Each has a tick box, and bounds once it is ticked.

import { set, useValue } from "../../core/store.mjs";
import { NumberField } from "../../ui/field.mjs";
import { Name } from "../../ui/readouts.mjs";

/** @import { UnknownRow, UnknownsChoice } from "./state.d.ts" */
/**
 * @typedef {object} BoundsProps
 * @property {UnknownRow} row
 * @property {number[]} bounds The lowest and the highest value, as the equations take them.
 * @property {(bounds: number[]) => void} onBounds
 */

const h = React.createElement;

/** Lists the usual values to estimate, and folds the others away. */
export function FitUnknowns() {
  const { rows = [], key: modelKey = "" } = useValue(["live", "unknowns"]) ?? {};
  const path = /** @type {const} */ (["fit", "settings", "unknowns", modelKey]);
  /** @type {UnknownsChoice} */
  const choice = useValue(path) ?? {};
  const free = choice.free ?? rows.filter((row) => row.isFree).map((row) => row.name);

  /** @param {UnknownRow} row */
  function listed(row) {
    const isFree = free.includes(row.name);
    const toggled = isFree ? free.filter((name) => name !== row.name) : [...free, row.name];
    return h(Unknown, {
      key: `${modelKey} ${row.name}`,
      row,
      isFree,
      bounds: choice.bounds?.[row.name] ?? row.bounds,
      onToggle: () => set([...path, "free"], toggled),
      onBounds: (bounds) => set([...path, "bounds", row.name], bounds),
    });
  }

  const usual = rows.filter((row) => row.isUsual).map(listed);
  const rare = rows.filter((row) => !row.isUsual).map(listed);
  const rareTitle = h("summary", null, `${rare.length} more`);
  const isChanged = Boolean(choice.free) || Object.keys(choice.bounds ?? {}).length > 0;
  const reset = () => set(path, undefined);
  return h(
    "div",
    { className: "unknowns" },
    usual,
    rare.length > 0 && h("details", { className: "fold minor" }, rareTitle, rare),
    isChanged && h("button", { className: "link", onClick: reset }, "Back to the usual choice"),
  );
}

/**
 * One value: its tick box, then its bounds or the value that it is fixed at.
 * @param {BoundsProps & {isFree: boolean, onToggle: () => void}} props
 */
function Unknown({ row, isFree, bounds, onToggle, onBounds }) {
  const tickBox = h("input", { type: "checkbox", checked: isFree, onChange: onToggle });
  const name = h(Name, { label: row.label, symbol: row.symbol ?? undefined });
  return h(
    "div",
    { className: "unknown" },
    h("label", { title: row.help }, tickBox, name),
    isFree ? h(Bounds, { row, bounds, onBounds }) : h("span", { className: "hint" }, row.held),
  );
}

/**
 * The two boxes of the range to search.
 * @param {BoundsProps} props
 */
function Bounds({ row, bounds, onBounds }) {
  /**
   * @param {string} word
   * @param {number} index The place in `bounds`.
   */
  const box = (word, index) =>
    h(NumberField, {
      label: `${row.label} ${word}`,
      show: row.show,
      unit: row.unit,
      limits: row.limits,
      value: bounds[index],
      /** @param {number | undefined} value */
      onValue: (value) => onBounds(bounds.with(index, value ?? bounds[index])),
    });
  // The shortest duration is the highest rate.
  const [from, to] = row.isDuration ? [1, 0] : [0, 1];
  return h("div", { className: "bounds" }, box("from", from), box("to", to));
}
