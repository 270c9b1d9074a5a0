// The note in the sidebar that leads from a user's own model to the Build page.

import { set } from "../../core/store.mjs";
import { editModelInUse } from "./opening.mjs";

const h = React.createElement;

/**
 * The note. It also records the model's name, under which the Model menu offers it later.
 * @param {{name: string}} props
 */
export function OwnModel({ name }) {
  React.useEffect(() => set(["ownName"], name), [name]);
  return h(
    "p",
    null,
    h("span", { className: "badge illustrative" }, "your own model"),
    " ",
    h("button", { className: "link", onClick: editModelInUse }, "Edit it"),
  );
}
