// The line under the chart that describes the data points, and the button that removes them.

import { set, useValue } from "../../core/store.mjs";

const h = React.createElement;

/** Shows the line and the button while the workspace has data points. */
export function RemoveObserved() {
  /** @type {string | undefined} */
  const note = useValue(["live", "observed"]);
  const observed = useValue(["observed"]);
  if (!observed?.length) return null;
  const onClick = () => set(["observed"], []);
  const button = h("button", { className: "link", onClick }, "Remove the data");
  return h("div", { className: "observed" }, h("span", null, note), button);
}
