// Shows the player's day on a chart: a line at that day, with the curves hidden beyond it.

import { useValue } from "../core/store.mjs";
import { MS_PER_DAY } from "../lib/dates.mjs";
import { clamped } from "../lib/numbers.mjs";
import { useFlag } from "../ui/use-flag.mjs";
import { separateLabels } from "./labels.mjs";
import { isBeforeEnd, isReached } from "./player.mjs";
import { drawnAxis, findPlot, plotArea, watchPlot } from "./plotly-adapter.mjs";

/** @import { Milestone } from "./player-state.d.ts" */
/** @import { DrawnAxis, PlotArea } from "./plotly-adapter.mjs" */

const h = React.createElement;
// Lines and markers reach a little beyond the axes.
const OVERHANG_PX = 20;
const WHOLE_CHART_PX = 9999;

/**
 * Lies over a chart whose x axis has days or dates. Place it beside the chart, in the same `.plot`.
 * @param {object} props
 * @param {string} props.graph The chart's id.
 * @param {boolean} [props.marksMilestones] Labels the peak and the end, once they have happened.
 */
export function DayCursor({ graph, marksMilestones = false }) {
  const chart = useChartGeometry(graph);
  const playback = useValue(["live", "playback"]);
  const day = useValue(["day"]);
  const startDate = useValue(["scenario", "start_date"]);
  // The peak of the cases is not that of the patients, nor of any one age.
  const showsPatients = useValue(["view", "quantity"]) === "patients";
  const showsAges = Boolean(useValue(["live", "byAge"]));
  const isPartial = Boolean(chart && playback && isBeforeEnd(playback.days, day));
  useFlag("is-partly-hidden", isPartial);
  const today = day ?? Infinity;
  const hasMarks = marksMilestones && !showsPatients && !showsAges;
  const reached = (hasMarks ? (playback?.milestones ?? []) : []).filter(
    (milestone) => !isPartial || isReached(milestone, today),
  );
  React.useEffect(() => {
    const plot = findPlot(graph);
    if (plot && marksMilestones) separateLabels(plot);
  }, [chart, reached.length]);
  if (!chart || !playback) return null;

  const { area, axis } = chart;
  /** @param {number} someDay */
  const pixelOf = (someDay) => pixelOfDay(someDay, axis, area.width, startDate);
  const milestones = reached.map((each) => milestoneLabel(each, pixelOf(each.day), area.width));
  // On a zoomed chart, the day may lie outside the axis.
  const x = pixelOf(today);
  const hasLine = isPartial && x === clamped(x, 0, area.width);
  return h(
    "div",
    { className: "reveal", style: area },
    clipUpTo(isPartial ? x : WHOLE_CHART_PX),
    milestones,
    hasLine && h("div", { className: "day-line", style: { transform: `translateX(${x}px)` } }),
  );
}

/**
 * React hook: measures a chart each time that Plotly has drawn it.
 * @param {string} graph The chart's id.
 */
function useChartGeometry(graph) {
  const [geometry, setGeometry] = React.useState(
    /** @type {{area: PlotArea, axis: DrawnAxis} | null} */ (null),
  );
  React.useEffect(
    () =>
      watchPlot(graph, (plot) => setGeometry({ area: plotArea(plot), axis: drawnAxis(plot, "x") })),
    [graph],
  );
  return geometry;
}

/**
 * Gives a day's distance from the left end of an axis of days or dates.
 * @param {number} day
 * @param {DrawnAxis} axis
 * @param {number} width The axis's length in pixels.
 * @param {string | undefined} startDate The date of day 0.
 */
function pixelOfDay(day, { type, ends: [left, right] }, width, startDate) {
  const place = type === "date" && startDate ? Date.parse(startDate) + day * MS_PER_DAY : day;
  return (width * (place - left)) / (right - left);
}

/**
 * Draws the shape that the style sheet clips the curves to.
 * @param {number} x Its right edge, in pixels from the left end of the axis.
 */
function clipUpTo(x) {
  const width = Math.max(x + OVERHANG_PX, 0);
  const shape = h("rect", { x: -OVERHANG_PX, y: -OVERHANG_PX, width, height: WHOLE_CHART_PX });
  const clipPath = h("clipPath", { id: "revealed" }, shape);
  return h("svg", { width: 0, height: 0, "aria-hidden": true }, clipPath);
}

/**
 * Draws a milestone's line, with its text on the side that has more room.
 * @param {Milestone} milestone
 * @param {number} left In pixels from the left end of the axis.
 * @param {number} width The axis's length in pixels.
 */
function milestoneLabel({ key, text }, left, width) {
  const className = `milestone ${key} ${left < width / 2 ? "early" : "late"}`;
  return h("div", { key, className, style: { left } }, h("span", null, text));
}
