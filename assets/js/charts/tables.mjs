// Arranges a chart's series as tables that are short enough to read.

import { roundStep } from "../lib/numbers.mjs";
import { isDrawn, MISSING, plainText, writeNumber } from "./table-series.mjs";

/** @import { Series, Value } from "./table-series.mjs" */

/** @typedef {{caption: string, columns: string[], rows: string[][]}} Table */
/** @typedef {Omit<Series, "x" | "y"> & {x: number[], y: number[]}} Curve Its `x` never falls. */

const MAX_ROWS = 75;
const MAX_POINT_ROWS = 5 * MAX_ROWS;
const MAX_COLUMNS = 16;
// This many markers or fewer, with no name, only point at something.
const MAX_UNNAMED_MARKERS = 8;
// Positions travel as 32-bit numbers, so two that differ by this share are the same.
const X_TOLERANCE = 1e-7;

/**
 * Makes a chart's tables: one for the curves of each quantity, one for all bars, and one for each
 * heat map and each set of points.
 * @param {Series[]} allSeries
 * @returns {Table[]}
 */
export function tablesOf(allSeries) {
  /** @type {Map<string, Curve[]>} */
  const curvesByQuantity = new Map();
  const [bars, grids, pointSets] = /** @type {Series[][]} */ ([[], [], []]);
  for (const series of allSeries) {
    const { trace, name, x, yTitle } = series;
    if (trace.type === "heatmap") grids.push(series);
    else if (trace.type === "bar") bars.push(series);
    else if (isCurve(series)) {
      curvesByQuantity.set(yTitle, [...(curvesByQuantity.get(yTitle) ?? []), series]);
    } else if (name || trace.mode?.includes("lines") || x.length > MAX_UNNAMED_MARKERS) {
      pointSets.push(series);
    }
  }
  const tables = [
    ...Array.from(curvesByQuantity.values(), curveTable),
    ...(bars.length ? [barTable(bars)] : []),
    ...grids.map(gridTable),
    ...pointSets.map(pointTable),
  ];
  return tables.filter((table) => table.rows.length);
}

/**
 * Tells whether a series is a line that runs from left to right.
 * @param {Series} series
 * @returns {series is Curve}
 */
function isCurve(series) {
  const { trace, x } = series;
  const rises = x.every((value, i) => Number.isFinite(value) && (!i || value >= x[i - 1]));
  return trace.mode === "lines" && x.length > 1 && rises;
}

/**
 * Lists curves side by side: at all their points, or else at round steps and at their peaks.
 * @param {Curve[]} curves
 */
function curveTable(curves) {
  const all = sortedOnce(curves.flatMap((curve) => curve.x));
  if (all.length <= MAX_ROWS) return sharedTable(curves, all, heightAt);
  const peaks = curves.map(({ x, y }) => {
    const highest = Math.max(...y.filter(Number.isFinite));
    return highest > 1.01 * y[y.length - 1] ? x[y.indexOf(highest)] : all[0];
  });
  const steps = roundPositions(all[0], all[all.length - 1], curves[0].xUnit);
  return sharedTable(curves, sortedOnce([...steps, ...peaks]), heightAt);
}

/**
 * Lists sets of bars side by side.
 * @param {Series[]} bars
 */
function barTable(bars) {
  const positions = [...new Set(bars.flatMap((bar) => bar.x))];
  return sharedTable(bars, positions, ({ x, y }, position) => y[x.indexOf(position)]);
}

/**
 * Makes a table with a row for each position and a column for each series.
 * @template {Series} Column
 * @template {Value} Position
 * @param {Column[]} group
 * @param {Position[]} positions
 * @param {(series: Column, position: Position) => Value} valueAt
 * @returns {Table}
 */
function sharedTable(group, positions, valueAt) {
  const { writeX, xTitle, yTitle } = group[0];
  return {
    caption: yTitle,
    columns: [xTitle || "Name", ...group.map((series) => series.name || series.yTitle || "Value")],
    rows: positions.map((position) => [
      writeX(position),
      ...group.map((series) => series.writeY(valueAt(series, position))),
    ]),
  };
}

/**
 * Lists the points of one series in their own order.
 * @param {Series} series
 * @returns {Table}
 */
function pointTable({ name, x, y, writeX, writeY, xTitle, yTitle }) {
  const points = x.map((value, i) => [value, y[i]]).filter((point) => point.every(isDrawn));
  const rows = sampledIndexes(points.length, MAX_POINT_ROWS).map((i) => [
    writeX(points[i][0]),
    writeY(points[i][1]),
  ]);
  return { caption: name, columns: [xTitle, yTitle || "Value"], rows };
}

/**
 * Lists some of the rows and columns of a heat map.
 * @param {Series} series
 * @returns {Table}
 */
function gridTable({ trace, writeX, writeY, xTitle, yTitle }) {
  const { z = [[]], x, y, x0 = 0, dx = 1, y0 = 0, dy = 1, colorbar } = trace;
  const columns = sampledIndexes(z[0].length, MAX_COLUMNS);
  /** @param {number} value */
  const cell = (value) =>
    Number.isFinite(value) ? writeNumber(value) + (colorbar?.ticksuffix ?? "") : MISSING;
  const captions = [plainText(colorbar?.title?.text), xTitle && `across: ${xTitle}`];
  return {
    caption: captions.filter(Boolean).join("; "),
    columns: [yTitle || "Name", ...columns.map((i) => writeX(x?.[i] ?? x0 + i * dx))],
    rows: sampledIndexes(z.length, MAX_ROWS).map((row) => [
      writeY(y?.[row] ?? y0 + row * dy),
      ...columns.map((i) => cell(z[row][i])),
    ]),
  };
}

/**
 * Gives the height of a curve at a position. At a jump, that is the height after it.
 * @param {Curve} curve
 * @param {number} position
 */
function heightAt({ x, y }, position) {
  const tolerance = Math.abs(position) * X_TOLERANCE;
  const before = x.findLastIndex((value) => value <= position + tolerance);
  if (before < 0) return NaN;
  if (position - x[before] <= tolerance) return y[before];
  const rise = y[before + 1] - y[before];
  return y[before] + (rise * (position - x[before])) / (x[before + 1] - x[before]);
}

/**
 * Covers a range in round steps, and ends on its last position.
 * @param {number} first
 * @param {number} last
 * @param {number} unit A range of ten units or more has steps of whole units.
 */
function roundPositions(first, last, unit) {
  const units = (last - first) / unit;
  const step = unit * Math.max(roundStep(units / MAX_ROWS), units >= 10 ? 1 : 0);
  // Dates count from the first one, and numbers from 0.
  const origin = unit === 1 ? Math.ceil(first / step) * step : first;
  const count = Math.floor((last - origin) / step + 1e-9) + 1;
  const positions = Array.from({ length: count }, (_, i) => origin + i * step);
  return last - positions[count - 1] > step * 1e-6 ? [...positions, last] : positions;
}

/**
 * Picks evenly spaced indexes of a list, and its last one.
 * @param {number} length
 * @param {number} wanted About how many to pick, at most.
 */
function sampledIndexes(length, wanted) {
  const stride = Math.ceil(length / wanted);
  return [...Array(length).keys()].filter((index) => index % stride === 0 || index === length - 1);
}

/**
 * Sorts numbers, and drops repeats.
 * @param {number[]} values
 */
function sortedOnce(values) {
  return [...new Set(values)].sort((a, b) => a - b);
}
