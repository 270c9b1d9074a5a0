// The list of values that a fit can estimate. Each has a tick box, and bounds once it is ticked.

import { set, useValue } from "../../core/store.mjs";
import { Bounds } from "../../ui/bounds.mjs";
import { Name } from "../../ui/readouts.mjs";

/** @import { Transmission } from "./setup.d.ts" */
/** @import { UnknownRow, UnknownsChoice } from "./state.d.ts" */
/**
 * @typedef {object} BoundsProps
 * @property {UnknownRow} row
 * @property {number[]} bounds The lowest and the highest value, as the equations take them.
 * @property {(bounds: number[]) => void} onBounds
 */

const h = React.createElement;

/** @type {Record<Transmission, string>} */
const TRANSMISSION_HINTS = {
  steady: "Cases fall only as people become immune.",
  change: "One step, as at a lockdown. The fit finds its size.",
  curve: "A smooth curve, which can follow several waves. The result shows Rt over time.",
};
const OWN_CHANGES = "The scenario already changes over time: see “The model's values” below.";

/**
 * Chooses how transmission varies. A choice puts the ticks back to those that suit it.
 * @param {{options: {value: Transmission, label: string}[]}} props
 */
export function FitTransmission({ options }) {
  const current = useValue(["live", "transmission"]);
  const modelKey = useValue(["live", "unknowns", "key"]) ?? "";
  const { interventions, series } = useValue(["scenario"]);
  const hasOwnChanges = interventions.length > 0 || Object.keys(series).length > 0;
  /** @param {Transmission} kind */
  function choose(kind) {
    set(["fit", "settings", "unknowns", modelKey, "free"], undefined);
    set(["fit", "settings", "transmission"], kind);
  }
  const buttons = options.map(({ value, label }) =>
    h(
      "button",
      { key: value, "aria-pressed": value === current, onClick: () => choose(value) },
      label,
    ),
  );
  return h(
    React.Fragment,
    null,
    h("div", { className: "segmented", role: "group", "aria-label": "Transmission" }, buttons),
    h("p", { className: "hint" }, current && TRANSMISSION_HINTS[current]),
    hasOwnChanges && h("p", { className: "hint" }, OWN_CHANGES),
  );
}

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
  // The shortest duration is the highest rate.
  const boxes = h(Bounds, { ...row, bounds, onBounds, isReversed: row.isDuration });
  return h(
    "div",
    { className: "unknown" },
    h("label", { title: row.help }, tickBox, name),
    isFree ? boxes : h("span", { className: "hint" }, row.held),
  );
}
