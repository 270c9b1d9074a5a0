// The Model menu. It keeps the user's own model, with its values, when another model is chosen.

import { get, set, useValue, watch } from "../core/store.mjs";
import { Select } from "../ui/select.mjs";
import { replaceScenario } from "./holding.mjs";

/** @import { SelectProps } from "../ui/select.mjs" */

const h = React.createElement;
// No model's id, which is a file's name, can hold a slash.
const OWN_VALUE = "/own";

/**
 * Lists the built-in models, after the user's own if there is one.
 * @param {SelectProps} props `otherwise` names an own model with no name.
 */
export function ModelSelect(props) {
  const isOwn = useValue(["scenario", "model", "source"]) !== undefined;
  const hasOwn = useValue(["ownScenario", "model"]) !== undefined;
  const label = useValue(["ownName"]) || props.otherwise || "";
  const own = isOwn || hasOwn ? [{ value: OWN_VALUE, label, group: "Your own" }] : [];
  const select = h(Select, {
    ...props,
    options: [...own, ...(props.options ?? [])],
    fallback: isOwn ? OWN_VALUE : undefined,
  });
  return h("div", { onChangeCapture: openOwnModel }, select);
}

/**
 * Returns to the user's own model if that is what was chosen.
 * Only the browser has it, so the choice must not go on to the server's command.
 * @param {React.ChangeEvent<HTMLSelectElement>} event
 */
function openOwnModel(event) {
  if (event.target.value !== OWN_VALUE) return;
  event.stopPropagation();
  const own = get(["ownScenario"]);
  if (own) replaceScenario(own);
  set(["notices"], []);
}

/** Starts to remember the latest scenario that has the user's own model. */
export function startModelSelect() {
  watch(() => [get(["scenario"])], rememberOwnScenario);
}

function rememberOwnScenario() {
  const isOwn = get(["scenario", "model", "source"]) !== undefined;
  if (isOwn) set(["ownScenario"], get(["scenario"]));
}
