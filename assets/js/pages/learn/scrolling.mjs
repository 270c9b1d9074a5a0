// Bringing a message into view, since on a phone it may lie below the screen.

/**
 * Scrolls just far enough to show an element. As a `ref`, it does so when the element appears.
 * @param {Element | null} element
 */
export function scrollIntoView(element) {
  const behavior = matchMedia("(prefers-reduced-motion: reduce)").matches ? "auto" : "smooth";
  element?.scrollIntoView({ block: "nearest", behavior });
}
