// The choice of what the main chart shows. "By age" is among the choices only while ages are on.

import { set, useValue } from "../core/store.mjs";

/** @import { Path } from "../core/state.d.ts" */
/** @import { Option } from "../ui/select.mjs" */

const h = React.createElement;
/** @type {Path} */
const PATH = ["view", "quantity"];

/**
 * React hook: gives the choices that suit the scenario, and the one in force.
 * @param {Option[]} quantities
 */
export function useQuantities(quantities) {
  const hasAges = Boolean(useValue(["scenario", "ages"]));
  const asked = useValue(PATH);
  const offered = quantities.filter(({ value }) => hasAges || value !== "ages");
  const chosen = offered.find(({ value }) => value === asked) ?? offered[0];
  return { offered, chosen };
}

/**
 * A button for each choice.
 * @param {{options: Option[]}} props
 */
export function QuantitySwitch({ options }) {
  const { offered, chosen } = useQuantities(options);
  const buttons = offered.map((option) => {
    const onClick = () => set(PATH, option.value);
    const props = { key: option.label, "aria-pressed": option === chosen, onClick };
    return h("button", props, option.label);
  });
  return h("div", { className: "segmented", role: "group", "aria-label": "Show" }, buttons);
}
