// A button that opens a menu.

import { listen } from "../lib/events.mjs";

const h = React.createElement;
const ARROW_STEPS = new Map([
  ["ArrowDown", 1],
  ["ArrowUp", -1],
]);

/** Gives a menu's items the function that closes it. */
export const CloseMenu = React.createContext(() => {});

/**
 * Shows its children under a button. The arrow keys move among them.
 * Escape, or a click or the focus elsewhere, closes it.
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
  function onKeyDown(event) {
    if (event.key === "Escape") close();
    const step = ARROW_STEPS.get(event.key);
    if (!step || !root.current || !(event.target instanceof HTMLButtonElement)) return;
    event.preventDefault();
    if (isOpen) moveFocus(root.current, step);
    else setOpen(true);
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
    isOpen && h("div", { className: "menu-items", ref: scrollIntoView }, items),
  );
}

/** @param {HTMLElement | null} items */
function scrollIntoView(items) {
  items?.scrollIntoView({ block: "nearest" });
}

/**
 * Moves the focus to the next or the previous item, and round at the ends.
 * @param {HTMLElement} menu
 * @param {number} step
 */
function moveFocus(menu, step) {
  const items = /** @type {HTMLElement[]} */ ([
    ...menu.querySelectorAll(".menu-items > :is(button:enabled, select)"),
  ]);
  const index = items.findIndex((item) => item === document.activeElement);
  const next = index < 0 && step < 0 ? -1 : (index + step) % items.length;
  items.at(next)?.focus();
}
