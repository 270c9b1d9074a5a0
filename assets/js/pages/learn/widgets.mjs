// The widgets of this folder that Python can place in a layout, by these names.

import { startAside } from "./aside.mjs";
import { startProgress } from "./progress.mjs";

export { Learn } from "./page.mjs";

/** Starts what this page keeps running. main.mjs calls it once. */
export function start() {
  startAside();
  startProgress();
}
