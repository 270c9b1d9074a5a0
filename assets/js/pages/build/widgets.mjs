// The widgets of this folder that Python can place in a layout, by these names.

import { setLinkMaker } from "../../core/address.mjs";
import { keepInSession } from "./session.mjs";
import { draftLink } from "./workspace.mjs";

export { DraftBar } from "./bar.mjs";
export { DraftEditor } from "./editor.mjs";
export { OwnModel } from "./own-model.mjs";
export { DraftDiagram, DraftEquations, DraftFlows, DraftPreview } from "./preview.mjs";
export { Remarks } from "./remarks.mjs";

/** Restores the tab's draft, and has links from Build carry it. main.mjs calls this once. */
export function start() {
  keepInSession();
  setLinkMaker("build", draftLink);
}
