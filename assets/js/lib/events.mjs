// Listening to the whole window.

/**
 * Calls a listener for several kinds of event.
 * @param {(keyof WindowEventMap)[]} types
 * @param {(event: Event) => void} listener
 * @param {{capture?: boolean}} [options] With `capture`, it hears an event before its target does.
 * @returns {() => void} Stops listening.
 */
export function listen(types, listener, options) {
  types.forEach((type) => addEventListener(type, listener, options));
  return () => types.forEach((type) => removeEventListener(type, listener, options));
}

/**
 * Tells whether a key press is the shortcut for Undo or for Redo.
 * @param {Pick<KeyboardEvent, "key" | "ctrlKey" | "metaKey" | "shiftKey">} event
 * @returns {"undo" | "redo" | undefined}
 */
export function undoKey({ key, ctrlKey, metaKey, shiftKey }) {
  if (!ctrlKey && !metaKey) return undefined;
  if (key.toLowerCase() === "z") return shiftKey ? "redo" : "undo";
  return ctrlKey && key.toLowerCase() === "y" ? "redo" : undefined;
}
