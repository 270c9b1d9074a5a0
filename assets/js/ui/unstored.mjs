// The warning that the browser's storage has refused some of the user's work.

import { useValue } from "../core/store.mjs";

const h = React.createElement;
const CAUSE = "This browser's storage is full or blocked. ";

/**
 * Shows while the path ["unstored", name] is true. Its children say what a reload will lose.
 * @param {{name: string, children?: React.ReactNode}} props
 */
export function Unstored({ name, children }) {
  if (!useValue(["unstored", name])) return null;
  return h("div", { className: "unstored", role: "alert" }, CAUSE, children);
}
