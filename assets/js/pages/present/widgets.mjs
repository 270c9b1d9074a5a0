// The widgets of this folder that Python can place in a layout, by these names.

import { setLinkMaker } from "../../core/address.mjs";
import { listenForKeys } from "./keys.mjs";
import { trackPreviousPage } from "./navigation.mjs";
import { stageLink } from "./sharing.mjs";

export { PresentButton } from "./navigation.mjs";
export { Presentation } from "./stage.mjs";

/** Starts what the presentation needs on every page. main.mjs calls this once. */
export function start() {
  trackPreviousPage();
  listenForKeys();
  setLinkMaker("present", stageLink);
}
