// The server draws figures for a laptop. This adapts them to a phone and to a projector.
// A figure can give a phone short trace names in `meta.short`, and layout keys in `meta.phone`.

import { get } from "../core/store.mjs";
import { rootFontSize, USUAL_FONT_PX } from "../lib/font.mjs";
import { withWrappedNames } from "./legend-names.mjs";

/** @import { AxisKey, Figure, Layout, Line, Trace } from "../lib/figure.d.ts" */

const narrowScreen = matchMedia("(max-width: 900px)");
const largeScreen = matchMedia("(min-width: 1700px)");
const smallLaptop = matchMedia("(max-width: 1200px)");
const RIGHT_AXIS_EMS = 4.75;
const DAY_TICKS = { tickprefix: "day ", showtickprefix: "first" };
// In pixels: a phone's legend, and the widest stage that gets short names.
const LEGEND_ROW_HEIGHT = 20;
const LEGEND_SYMBOL_WIDTH = 47;
const LEGEND_LETTER_WIDTH = 6;
const MAX_SMALL_STAGE_WIDTH = 560;
// The letters in one line of a legend beside the plot.
const LEGEND_LETTERS = { usual: 24, smallLaptop: 17 };

const isPresenting = () => get(["page"]) === "present";

/**
 * Adapts a figure to the screen as it is now.
 * @param {Figure} figure
 * @returns {Figure}
 */
export function fitToScreen(figure) {
  const { data, layout } = forScreen(figure);
  return { data, layout: withRightAxes(layout) };
}

/**
 * Calls back whenever figures need to be fitted again.
 * @param {() => void} callback
 * @returns {() => void} Stops watching.
 */
export function watchScreen(callback) {
  const queries = [narrowScreen, smallLaptop, largeScreen];
  const onResize = () => isPresenting() && callback();
  queries.forEach((query) => query.addEventListener("change", callback));
  addEventListener("resize", onResize);
  return () => {
    queries.forEach((query) => query.removeEventListener("change", callback));
    removeEventListener("resize", onResize);
  };
}

/**
 * Chooses among the versions for a stage, a phone, a large screen and a laptop.
 * @param {Figure} figure
 * @returns {Figure}
 */
function forScreen(figure) {
  if (isPresenting()) return forStage(figure);
  if (narrowScreen.matches) return forPhone(figure);
  const letters = smallLaptop.matches ? LEGEND_LETTERS.smallLaptop : LEGEND_LETTERS.usual;
  return withWrappedNames(largeScreen.matches ? forLargeScreen(figure) : figure, letters);
}

/**
 * Enlarges a figure's type, lines and margins.
 * @param {Figure} figure
 * @returns {Figure}
 */
function forLargeScreen({ data, layout }) {
  const margin = { ...layout.margin };
  for (const side of /** @type {const} */ (["l", "r", "t", "b"])) {
    if (side in margin) margin[side] *= 1.23;
  }
  return {
    data: data.map((trace) => thickened(trace, 1.3)),
    layout: { ...withFontSize(layout, 16), margin },
  };
}

/**
 * Shrinks a figure's type, and moves its legend under it.
 * @param {Figure} figure
 * @returns {Figure}
 */
function forPhone({ data, layout }) {
  const hasLegend = (layout.meta?.phone?.showlegend ?? layout.showlegend) !== false;
  const traces = hasLegend ? data.map(withShortName) : data;
  const { legend, rows } = legendBelow(traces);
  const legendRoom = hasLegend ? rows * LEGEND_ROW_HEIGHT : 0;
  const sized = withFontSize(layout, 11);
  // The legend takes the place of a day axis's title, so the first tick names the unit.
  const hasTitle = Boolean(layout.xaxis?.title?.text);
  const losesTitle = hasTitle && layout.xaxis?.countsDays;
  const titleRoom = hasTitle && !losesTitle ? 18 : 0;
  return {
    data: traces,
    layout: {
      ...sized,
      xaxis: { ...sized.xaxis, ...(losesTitle && { ...DAY_TICKS, title: { text: "" } }) },
      // A finger on the chart has to scroll the page.
      dragmode: false,
      legend: { ...layout.legend, ...legend },
      margin: { l: 54, r: 10, t: 22, b: 34 + titleRoom + legendRoom, autoexpand: false },
      ...layout.meta?.phone,
    },
  };
}

/**
 * Lays out a legend along the bottom edge, in as many columns as fit the window.
 * @param {Trace[]} traces
 */
function legendBelow(traces) {
  const names = traces.filter((trace) => trace.showlegend !== false).map(({ name }) => name ?? "");
  const longest = Math.max(...names.map((name) => name.length), 1);
  const entryWidth = LEGEND_SYMBOL_WIDTH + LEGEND_LETTER_WIDTH * longest;
  const columns = Math.max(1, Math.min(names.length, Math.floor(innerWidth / entryWidth)));
  const legend = {
    orientation: "h",
    entrywidthmode: "fraction",
    entrywidth: 0.99 / columns,
    traceorder: "normal",
    xref: "container",
    x: 0,
    xanchor: "left",
    yref: "container",
    y: 0,
    yanchor: "bottom",
  };
  return { legend, rows: Math.ceil(names.length / columns) };
}

/**
 * Scales a figure to the presentation's type, which grows with the screen.
 * @param {Figure} figure
 * @returns {Figure}
 */
function forStage({ data, layout }) {
  const rem = rootFontSize();
  const scale = rem / USUAL_FONT_PX;
  const sized = withFontSize(layout, Math.round(0.9 * rem));
  const countsDays = layout.xaxis?.countsDays;
  return {
    data: data.map((trace) => traceForStage(trace, scale)),
    layout: {
      ...sized,
      xaxis: {
        ...sized.xaxis,
        ...(countsDays && DAY_TICKS),
        // Days and dates explain themselves. Any other axis keeps its title.
        ...((countsDays || layout.xaxis?.type === "date") && { title: { text: "" } }),
        nticks: narrowScreen.matches ? 5 : 8,
        tickangle: 0,
      },
      ...(sized.yaxis2 && { yaxis2: { ...sized.yaxis2, nticks: 3 } }),
      dragmode: false,
      hoverlabel: { ...layout.hoverlabel, font: { size: 0.8 * rem } },
      showlegend: false,
      margin: { l: 4.6 * rem, r: 1.3 * rem, t: 1.4 * rem, b: (countsDays ? 1.8 : 2.9) * rem },
      annotations: layout.annotations?.map((note) => ({
        ...note,
        yshift: (note.yshift ?? 0) * scale,
      })),
      shapes: layout.shapes?.map((shape) => thickened(shape, 1.2 * scale)),
    },
  };
}

/**
 * Scales a trace's line and markers for the presentation.
 * @param {Trace} trace
 * @param {number} scale
 * @returns {Trace}
 */
function traceForStage(trace, scale) {
  const scaled = { ...thickened(trace, 1.4 * scale) };
  // Plotly cuts more corners the thicker a line is.
  if (scaled.line) scaled.line = { ...scaled.line, simplify: false };
  if (scaled.marker?.size) scaled.marker = { ...scaled.marker, size: scaled.marker.size * scale };
  return innerWidth <= MAX_SMALL_STAGE_WIDTH ? withShortName(scaled) : scaled;
}

/**
 * Gives a trace its short name, if it has one.
 * @param {Trace} trace
 * @returns {Trace}
 */
function withShortName(trace) {
  return trace.meta?.short ? { ...trace, name: trace.meta.short } : trace;
}

/**
 * Multiplies the width of a trace's or a shape's line.
 * @template {{line?: Line}} Part
 * @param {Part} part
 * @param {number} factor
 * @returns {Part}
 */
function thickened(part, factor) {
  const { line } = part;
  return line?.width ? { ...part, line: { ...line, width: line.width * factor } } : part;
}

/**
 * Sets the size of a layout's type, including the titles of its axes.
 * @param {Layout} layout
 * @param {number} size In pixels.
 * @returns {Layout}
 */
function withFontSize(layout, size) {
  /** @type {Layout} */
  const sized = { ...layout, font: { ...layout.font, size } };
  for (const key of Object.keys(layout).filter(isAxisKey)) {
    sized[key] = { ...layout[key], title: { ...layout[key]?.title, font: { size } } };
  }
  return sized;
}

/**
 * Spaces the axes that other units have on the right, and widens the margin to hold them.
 * @param {Layout} layout
 * @returns {Layout}
 */
function withRightAxes(layout) {
  const columns = layout.meta?.rightAxes;
  if (!columns) return layout;
  const columnWidth = RIGHT_AXIS_EMS * layout.font.size;
  /** @type {Layout} */
  const spaced = { ...layout, margin: { ...layout.margin } };
  for (const key of Object.keys(columns).filter(isAxisKey)) {
    spaced[key] = { ...layout[key], shift: columns[key] * columnWidth };
    spaced.margin.r = Math.max(spaced.margin.r, (columns[key] + 1) * columnWidth);
  }
  return spaced;
}

/**
 * Tells whether a key of a layout holds an axis.
 * @param {string} key
 * @returns {key is AxisKey}
 */
function isAxisKey(key) {
  return /^[xy]axis/.test(key);
}
