// The warnings that travel with a run: likely slips in its model or its values.

import { useValue } from "../core/store.mjs";

const h = React.createElement;

/**
 * Holds an element's height while a pointer is down, so that nothing below it moves in a drag.
 * @returns {object} The ref to give the element.
 */
function useSteadyHeight() {
  const ref = React.useRef();
  React.useEffect(() => {
    const hold = () => {
      ref.current.style.height = `${ref.current.getBoundingClientRect().height}px`;
    };
    const release = () => ref.current.style.removeProperty("height");
    const listeners = { pointerdown: hold, pointerup: release, pointercancel: release };
    const entries = Object.entries(listeners);
    entries.forEach(([type, listener]) => addEventListener(type, listener, true));
    return () => entries.forEach(([type, listener]) => removeEventListener(type, listener, true));
  }, []);
  return ref;
}

/** The "warnings" of the server's latest answer, as text. */
export function Warnings() {
  const warnings = useValue(["live", "warnings"]) ?? [];
  const item = (text, key) => h("li", { key }, h("b", null, "Check this: "), text);
  // A long list scrolls, so it must take the keyboard's focus.
  const list = h("ul", { tabIndex: 0, "aria-label": "Warnings" }, warnings.map(item));
  const box = { ref: useSteadyHeight(), className: "warnings", "aria-live": "polite" };
  return h("div", box, warnings.length > 0 && list);
}
