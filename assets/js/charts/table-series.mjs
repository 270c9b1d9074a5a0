// Reads the numbers and words of a drawn chart, so that its tables need no second source.
// A figure whose axis titles do not name its quantities lists them by axis in `meta.quantities`.

import { formatDate, MS_PER_DAY } from "../lib/dates.mjs";
import { format } from "../lib/numbers.mjs";
import { drawnAxis, drawnLayout, drawnTraces } from "./plotly-adapter.mjs";

/** @import { DrawnAxis, DrawnTrace, Plot } from "./plotly-adapter.mjs" */

/** @typedef {number | string} Value A number, or the name of a category. */
/**
 * One curve, set of bars or heat map. For bars that lie on their side, x and y are swapped.
 * @typedef {object} Series
 * @property {DrawnTrace} trace
 * @property {string} name
 * @property {Value[]} x Dates are milliseconds since 1970.
 * @property {Value[]} y
 * @property {string} xTitle
 * @property {string} yTitle
 * @property {number} xUnit The length of a day on a date axis, and otherwise 1.
 * @property {(value: Value) => string} writeX
 * @property {(value: Value) => string} writeY
 * @property {boolean} [isBandEdge]
 */

export const MISSING = "–";
const NEGLIGIBLE = 1e-6;

/**
 * Lists the series of a chart, without those that are only decoration.
 * @param {Plot} plot
 * @returns {Series[]}
 */
export function readSeries(plot) {
  const all = drawnTraces(plot)
    .filter(({ visible, mode, type }) => visible && mode !== "text" && type !== "contour")
    .map((trace) => readTrace(plot, trace));
  return all
    .flatMap((series, index) => withBandEdges(series, all[index + 1], all[index - 1]))
    .filter(({ trace, isBandEdge }) => isBandEdge || trace.hoverinfo !== "skip");
}

/**
 * Turns a label into plain text. A label is Plotly's markup, in which users' text is escaped.
 * @param {Value} [markup]
 */
export function plainText(markup = "") {
  // A parsed document runs nothing.
  const page = new DOMParser().parseFromString(String(markup).replace(/ ?<br>/g, " "), "text/html");
  return page.body.textContent ?? "";
}

/**
 * Tells a value from a gap.
 * @param {Value} value
 */
export function isDrawn(value) {
  return typeof value === "string" || Number.isFinite(value);
}

/**
 * Writes a number for a cell.
 * @param {number} value
 * @param {number} [negligible] Anything smaller is written as 0.
 */
export function writeNumber(value, negligible = NEGLIGIBLE) {
  return Math.abs(value) < negligible ? "0" : format(value, true);
}

/**
 * Reads one trace, with the titles and formats of its axes.
 * @param {Plot} plot
 * @param {DrawnTrace} trace
 * @returns {Series}
 */
function readTrace(plot, trace) {
  const axes = [drawnAxis(plot, trace.xaxis), drawnAxis(plot, trace.yaxis)];
  const values = [Array.from(trace.x ?? []), Array.from(trace.y ?? [])];
  const isSideways = trace.orientation === "h";
  const [xAxis, yAxis] = isSideways ? axes.toReversed() : axes;
  const [x, y] = isSideways ? values.toReversed() : values;
  const hasDates = xAxis.type === "date";
  const quantities = drawnLayout(plot).meta?.quantities;
  /** @param {DrawnAxis} axis */
  const titleOf = (axis) => plainText(quantities?.[axis.id] ?? axis.title);
  return {
    trace,
    // The drawn trace has Plotly's placeholder where the figure gave no name.
    name: plainText(plot.data[trace.index].name),
    x: hasDates ? x.map(xAxis.numberOf) : x,
    y,
    xTitle: titleOf(xAxis) || (hasDates ? "Date" : xAxis.countsDays ? "Day" : ""),
    yTitle: titleOf(yAxis),
    xUnit: hasDates ? MS_PER_DAY : 1,
    writeX: (value) => writeValue(value, xAxis),
    writeY: (value) => writeValue(value, yAxis),
  };
}

/**
 * Writes a value for a cell, in the manner of its axis.
 * @param {Value} value
 * @param {DrawnAxis} axis
 */
function writeValue(value, { type, ends, numberOf, tickNames, tickFormat, tickSuffix }) {
  if (!isDrawn(value)) return MISSING;
  if (type === "date") return formatDate(numberOf(value));
  const tickName = tickNames.get(value);
  if (typeof value === "string" || (type !== "log" && tickName)) {
    return plainText(tickName ?? value);
  }
  if (tickFormat.endsWith("%")) return `${writeNumber(100 * value)}%`;
  const isTiny = type === "linear" && ends[1] >= 100 && value > 0 && value < 0.01;
  if (isTiny && tickSuffix !== "%") return "under 0.01";
  // A unit may be small throughout, so what rounds to 0 depends on the axis.
  const largest = type === "log" ? 0 : Math.max(...ends.map(Math.abs));
  return writeNumber(value, NEGLIGIBLE * Math.min(largest, 1)) + tickSuffix;
}

/**
 * Names the lower and upper edges of a band, and leaves any other series as it is. A band is drawn
 * as two lines with a fill between them, or as one outline that runs there and back.
 * @param {Series} series
 * @param {Series | undefined} next
 * @param {Series | undefined} previous
 * @returns {Series[]}
 */
function withBandEdges(series, next, previous) {
  const { name, x, y, trace } = series;
  const edge = { ...series, isBandEdge: true };
  if (trace.fill === "toself") {
    const half = x.length / 2;
    const there = { x: x.slice(0, half), y: y.slice(0, half) };
    const back = { x: x.slice(half).reverse(), y: y.slice(half).reverse() };
    const [lower, upper] = total(there.y) > total(back.y) ? [back, there] : [there, back];
    return [
      { ...edge, ...lower, name: `${name}, from` },
      { ...edge, ...upper, name: `${name}, to` },
    ];
  }
  if (next?.trace.fill === "tonexty") return [{ ...edge, name: `${next.name}, from` }];
  if (trace.fill === "tonexty" && previous) return [{ ...edge, name: `${name}, to` }];
  return [series];
}

/**
 * Adds up values, without the gaps.
 * @param {Value[]} values
 */
function total(values) {
  return values.map(Number).reduce((sum, value) => sum + (value || 0), 0);
}
