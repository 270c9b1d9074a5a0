// What the sidebar says of a scenario that comes from a fit, and not from a preset.

import { useValue } from "../core/store.mjs";
import { Select } from "../ui/select.mjs";

/** @import { SelectProps } from "../ui/select.mjs" */

const h = React.createElement;

/**
 * The Preset menu, which names a fitted scenario after its data.
 * @param {SelectProps} props
 */
export function PresetSelect(props) {
  const otherwise = useValue(["live", "fittedName"]) ?? props.otherwise;
  return h(Select, { ...props, otherwise });
}

/** Takes the place of a preset's note while the scenario comes from a fit. */
export function FittedNote() {
  const note = useValue(["live", "fittedNote"]);
  if (!note) return null;
  const badge = h("span", { className: "badge illustrative" }, "fitted");
  return h("p", null, badge, " ", note);
}
