// A button that opens a menu.

import { listen } from "../lib/events.mjs";

const h = React.createElement;

/** Gives a menu's items the function that closes it. */
export const CloseMenu = React.createContext(() => {});

/**
 * Shows its children under a button. Escape, or a click or the focus elsewhere, closes it.
 * @param {{label: React.ReactNode, children?: React.ReactNode}} props
 */
export function Menu({ label, children }) {
  const [isOpen, setOpen] = React.useState(false);
  /** @type {React.RefObject<HTMLDivElement>} */
  const root = React.useRef(null);
  function close() {
    setOpen(false);
    root.current?.querySelector("button")?.focus();
  }
  /** @param {Event} event */
  function closeIfOutside({ target }) {
    const isInside = target instanceof Node && root.current?.contains(target);
    if (!isInside) setOpen(false);
  }
  /** @param {React.KeyboardEvent} event */
  function onKeyDown({ key }) {
    if (key === "Escape") close();
  }
  React.useEffect(
    () => (isOpen ? listen(["pointerdown", "focusin"], closeIfOutside) : undefined),
    [isOpen],
  );
  const items = h(CloseMenu.Provider, { value: close }, children);
  return h(
    "div",
    { className: "menu", ref: root, onKeyDown },
    h("button", { "aria-expanded": isOpen, onClick: () => setOpen(!isOpen) }, label),
    isOpen && h("div", { className: "menu-items" }, items),
  );
}
