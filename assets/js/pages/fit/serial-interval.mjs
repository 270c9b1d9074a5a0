// The serial interval that Rt from the counts assumes.

import { set, useValue } from "../../core/store.mjs";
import { Chips } from "../../ui/controls.mjs";
import { NumberField } from "../../ui/field.mjs";

/** @import { SerialInterval } from "./setup.d.ts" */

const h = React.createElement;
const PATH = /** @type {const} */ (["fit", "serial_interval"]);
// The method puts no interval below one day, so the mean must lie above that.
const FIELDS = /** @type {const} */ ([
  { part: "mean", label: "Serial interval, mean", limits: [1.1, 365] },
  { part: "sd", label: "Standard deviation", limits: [0.1, 365] },
]);

/**
 * A box for the mean and one for the standard deviation, and a button for each usual pair.
 * @param {{usual: {value: SerialInterval, label: string}[]}} props
 */
export function FitSerialInterval({ usual }) {
  const assumed = useValue(["live", "rt"]);
  const given = useValue(PATH);
  if (!assumed) return null;
  const interval = { mean: given?.mean ?? assumed.mean, sd: given?.sd ?? assumed.sd };
  const boxes = FIELDS.map(({ part, label, limits }) =>
    h(NumberField, {
      key: part,
      label,
      limits,
      unit: "days",
      value: interval[part],
      onValue: (value) => set(PATH, { ...interval, [part]: value }),
    }),
  );
  const chips = h(Chips, {
    label: "Usual intervals",
    path: PATH,
    options: usual,
    fallback: interval,
  });
  return h("div", { className: "fit-interval" }, boxes, chips);
}
