// Widgets that show, hide or disable other parts of the page.

import { useValue } from "../core/store.mjs";
import { useFlag } from "./use-flag.mjs";

/** @import { Path } from "../core/state.d.ts" */

const h = React.createElement;

/**
 * Puts a class on the page's root element for as long as this widget is on the page.
 * @param {{name: string}} props
 */
export function Flag({ name }) {
  useFlag(name);
  return null;
}

/**
 * Shows its children while the value at `path` is `equals`, or without that, while it is truthy.
 * @param {{path: Path, equals?: unknown, children?: React.ReactNode}} props
 */
export function When({ path, equals, children }) {
  const value = useValue(path);
  const isMet = equals === undefined ? Boolean(value) : value === equals;
  return isMet ? children : null;
}

/**
 * Shows its children while the value at `path` is missing or falsy.
 * @param {{path: Path, children?: React.ReactNode}} props
 */
export function Unless({ path, children }) {
  return useValue(path) ? null : children;
}

/**
 * Disables the controls of the last model, so that they cannot edit the next one while its own
 * controls are on their way.
 * @param {{className?: string, children?: React.ReactNode}} props
 */
export function InertWhileStale({ className, children }) {
  const model = JSON.stringify(useValue(["scenario", "model"]));
  const isStale = useValue(["controlsModel"]) !== model;
  return h("div", { className, inert: isStale ? "" : undefined }, children);
}
