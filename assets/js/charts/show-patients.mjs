// The link that switches the main chart to the patients and the beds, and back.

import { set, useValue } from "../core/store.mjs";

const h = React.createElement;

/** It shows only while the run has a change, which may have flattened the curve. */
export function ShowPatients() {
  const isOffered = useValue(["live", "offersPatients"]);
  const isShown = useValue(["view", "quantity"]) === "patients";
  if (!isOffered && !isShown) return null;
  const onClick = () => set(["view", "quantity"], isShown ? "compartments" : "patients");
  const label = isShown ? "Show compartments" : "Show patients and beds";
  return h("button", { className: "link show-patients", onClick }, label);
}
