// Where the day axis of Explore's chart is on the screen.

import { drawnAxis, plotArea, watchPlot } from "../../charts/plotly-adapter.mjs";
import { get } from "../../core/store.mjs";
import { MS_PER_DAY } from "../../lib/dates.mjs";

/** @import { Plot } from "../../charts/plotly-adapter.mjs" */

/**
 * @typedef {object} DayAxis Lengths are in pixels, from the chart's top left corner.
 * @property {number} left
 * @property {number} width
 * @property {number} top
 * @property {number} first The day at its left end, at the current zoom.
 * @property {number} last The day at its right end.
 */

const GRAPH_ID = "curves";

/** React hook: follows the day axis. It is null until the chart is drawn. */
export function useDayAxis() {
  const [axis, setAxis] = React.useState(/** @type {DayAxis | null} */ (null));

  /** @param {Plot} plot */
  function update(plot) {
    const next = measure(plot);
    // Most redraws leave the axis as it is, and the handles need not be drawn again.
    setAxis((now) => (JSON.stringify(now) === JSON.stringify(next) ? now : next));
  }

  React.useEffect(() => watchPlot(GRAPH_ID, update), []);
  return axis;
}

/**
 * Measures the day axis. An axis of dates is converted to days.
 * @param {Plot} plot
 * @returns {DayAxis}
 */
function measure(plot) {
  const { left, top, width } = plotArea(plot);
  const { type, ends } = drawnAxis(plot, "x");
  const dayZero = Date.parse(get(["scenario", "start_date"]) ?? "");
  const [first, last] = type === "date" ? ends.map((time) => (time - dayZero) / MS_PER_DAY) : ends;
  return { left, width, top, first, last };
}
