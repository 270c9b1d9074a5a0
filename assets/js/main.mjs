// The only entry. It gives Dash the widgets, and starts what runs for as long as the page is open.
// No other module acts when it is imported.

import { drawFigures } from "./charts/drawing.mjs";
import * as charts from "./charts/widgets.mjs";
import { startAddress } from "./core/address.mjs";
import { startConnection } from "./core/connection.mjs";
import { startDashAdapter } from "./core/dash-adapter.mjs";
import { startJobs } from "./core/jobs.mjs";
import * as analyse from "./pages/analyse/widgets.mjs";
import * as build from "./pages/build/widgets.mjs";
import * as explore from "./pages/explore/widgets.mjs";
import * as fit from "./pages/fit/widgets.mjs";
import * as learn from "./pages/learn/widgets.mjs";
import * as present from "./pages/present/widgets.mjs";
import * as shell from "./shell/widgets.mjs";
import * as sidebar from "./sidebar/widgets.mjs";
import * as ui from "./ui/widgets.mjs";

/**
 * What each folder's widgets.mjs exports: its widgets, and `start` if it has something to start.
 * They start in this order, which is also the order in which they hear of a change in the state.
 * @type {{start?: () => void, [widget: string]: unknown}[]}
 */
const FOLDERS = [ui, charts, shell, explore, analyse, fit, learn, present, build, sidebar];

startConnection();
startDashAdapter();
startJobs({ drawFigures });
startAddress();

window.epidash_widgets = {};
for (const { start, ...widgets } of FOLDERS) {
  Object.assign(window.epidash_widgets, widgets);
  start?.();
}
