// The widgets of this folder that Python can place in a layout, by these names.

import { startAside } from "./aside.mjs";
import { startLessonList } from "./list.mjs";

export { Learn } from "./step.mjs";

/** Starts what this page keeps running. main.mjs calls it once. */
export function start() {
  startAside();
  startLessonList();
}
