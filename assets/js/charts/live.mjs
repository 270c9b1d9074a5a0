// The widget that keeps a page's charts following the workspace.

import { follow } from "../core/live.mjs";
import { drawFigures } from "./drawing.mjs";
import { watchScreen } from "./screen.mjs";

export function Live({ page, renderId }) {
  React.useEffect(() => follow(page, { drawFigures, watchScreen }), [page, renderId]);
  return null;
}
