// The note in the sidebar that leads from a user's own model to the Build page.

import { set } from "../../core/store.mjs";
import * as draft from "./draft.mjs";

const h = React.createElement;

export function OwnModel({ name }) {
  React.useEffect(() => set(["ownName"], name), [name]);
  return h(
    "p",
    null,
    h("span", { className: "badge illustrative" }, "your own model"),
    " ",
    h("button", { className: "link", onClick: draft.editModelInUse }, "Edit it"),
  );
}
