// The widget that keeps a page's charts following the workspace.

import { follow } from "../core/live.mjs";
import { drawFigures } from "./drawing.mjs";
import { watchScreen } from "./screen.mjs";

/**
 * Asks for a page's live answer at each change, for as long as it is on the page. It draws nothing.
 * @param {{page: string, renderId?: string}} props A new `renderId` makes it start again.
 */
export function Live({ page, renderId }) {
  React.useEffect(() => follow(page, { drawFigures, watchScreen }), [page, renderId]);
  return null;
}
