// The × that removes a change or a pinned run.

import { get, parentOf, set } from "../core/store.mjs";

/** @import { Path } from "../core/state.d.ts" */

const h = React.createElement;

/**
 * Removes what lies at a path when it is clicked.
 * @param {object} props
 * @param {Path} props.path What it removes.
 * @param {string} [props.label]
 * @param {() => void} [props.onRemove] Called afterwards.
 */
export function Remove({ path, label = "Remove", onRemove }) {
  function onClick() {
    // The focus must not be lost with this button.
    const adder = document.querySelector("#adder button");
    if (adder instanceof HTMLElement) adder.focus({ preventScroll: true });
    removeAt(path);
    onRemove?.();
  }
  return h(
    "button",
    { className: "icon", title: label, "aria-label": label, "data-removes-from": path[0], onClick },
    "×",
  );
}

/**
 * Whether an element is the button that removes one of the scenario's changes.
 * @param {Element | null} element
 */
export function removesChange(element) {
  return element?.getAttribute("data-removes-from") === "scenario";
}

/**
 * Removes a key from an object, or an item from a list without leaving a gap.
 * @param {Path} path
 */
function removeAt(path) {
  const parent = get(parentOf(path));
  if (Array.isArray(parent)) {
    const others = parent.filter((_, index) => index !== path.at(-1));
    set(parentOf(path), others);
  } else {
    set(path, undefined);
  }
}
