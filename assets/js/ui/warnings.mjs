// The warnings that travel with a run: likely mistakes in its model or its values.

import { useValue } from "../core/store.mjs";
import { listen } from "../lib/events.mjs";

const h = React.createElement;

/** Shows the "warnings" of the server's latest answer. */
export function Warnings() {
  const warnings = useValue(["live", "warnings"]) ?? [];
  const ref = useSteadyHeight();
  const items = warnings.map((text, key) => h("li", { key }, h("b", null, "Check this: "), text));
  // A long list scrolls, so it must take the keyboard's focus.
  const list = items.length > 0 && h("ul", { tabIndex: 0, "aria-label": "Warnings" }, items);
  return h("div", { ref, className: "warnings", "aria-live": "polite" }, list);
}

/**
 * React hook: holds an element's height while a pointer is down, so that nothing below it moves
 * during a drag.
 * @returns {React.RefObject<HTMLDivElement>} The ref to give the element.
 */
function useSteadyHeight() {
  /** @type {React.RefObject<HTMLDivElement>} */
  const ref = React.useRef(null);
  /** @param {Event} event */
  function holdOrRelease({ type }) {
    const element = ref.current;
    if (!element) return;
    const isHeld = type === "pointerdown";
    element.style.height = isHeld ? `${element.getBoundingClientRect().height}px` : "";
  }
  React.useEffect(
    () => listen(["pointerdown", "pointerup", "pointercancel"], holdOrRelease, { capture: true }),
    [],
  );
  return ref;
}
