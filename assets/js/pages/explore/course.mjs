// The sentence that sums up the run.

import { useValue } from "../../core/store.mjs";
import { Text } from "../../ui/readouts.mjs";

const h = React.createElement;

/** It repeats the cards, so until More numbers is open, only screen readers get it. */
export function Course() {
  const isShown = Boolean(useValue(["opened", "numbers"]));
  const className = isShown ? "course" : "offscreen";
  return h(Text, { path: ["live", "sentence"], className, glossed: isShown });
}
