// A user's own model in the sidebar. It is kept, with its values, when another model is chosen.

import { get, merge, set, useValue, watch } from "../core/store.mjs";
import { Select } from "../ui/select.mjs";

const h = React.createElement;
const SOURCE = ["scenario", "model", "source"];
// No model's id, which is a file's name, can hold a slash.
const OWN = "/own";

export function ModelSelect(props) {
  const isOwn = useValue(SOURCE) !== undefined;
  const hasOwn = useValue(["ownScenario", "model"]) !== undefined;
  const name = useValue(["ownName"]) || props.otherwise;
  const own = isOwn || hasOwn ? [{ value: OWN, label: name, group: "Your own" }] : [];
  // Only the browser has it, so this choice does not go on to the server's command.
  function onChangeCapture(event) {
    if (event.target.value !== OWN) return;
    event.stopPropagation();
    merge({ scenario: get(["ownScenario"]), notices: [], resets: Date.now() });
  }
  const select = h(Select, {
    ...props,
    options: [...own, ...props.options],
    fallback: isOwn ? OWN : undefined,
  });
  return h("div", { onChangeCapture }, select);
}

/** Starts to remember the latest scenario that has the user's own model. */
export function startModelSelect() {
  watch(
    () => [get(["scenario"])],
    () => get(SOURCE) !== undefined && set(["ownScenario"], get(["scenario"])),
  );
}
