// Works out where a sketch puts things, in pixels. This runs at each step of a drag.

/** @import { Numbers, Outline, UnpackedTrace } from "./outline.mjs" */
/** @import { AxisGeometry } from "./plotly-adapter.mjs" */

/** @typedef {[x: number, y: number]} Point */
/**
 * @typedef {object} Scale A y axis as Plotly will draw it for the new values.
 * @property {AxisGeometry} axis The axis as it is still drawn.
 * @property {(place: number) => number} pixelOfPlace In pixels below the axis's top.
 * @property {(value: number) => number} pixelOfValue Takes the logarithm first on a log axis.
 */

// Past this, the old ticks would be too crowded or too few.
const MAX_STRETCH = 1.6;
// A point this near to the line between its neighbours is left out.
const FLAT_PIXELS = 0.1;
// Stands in for infinity, such as 0 on a log axis.
const FAR_PIXELS = 1e5;

/**
 * Finds the lowest and highest places that an axis has to show.
 * @param {Outline} outline
 * @param {AxisGeometry} axis
 */
function extent({ traces, shapes }, axis) {
  const isOnAxis = (id = "y") => id === axis.id;
  /** @type {Numbers[]} */
  const lists = [
    ...traces
      .filter((trace) => isOnAxis(trace.yaxis) && trace.visible !== "legendonly")
      .map((trace) => trace.y),
    ...shapes.filter((shape) => isOnAxis(shape.yref)).map((shape) => [shape.y0, shape.y1]),
  ];
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return axis.type === "log" ? [Math.log10(low), Math.log10(high)] : [Math.min(low, 0), high];
}

/**
 * Stretches a y axis to the new values, with the padding that Plotly gave the old ones.
 * @param {AxisGeometry} axis
 * @param {Outline} before
 * @param {Outline} after
 * @returns {Scale | undefined} Undefined if the axis would change too much.
 */
export function stretchedScale(axis, before, after) {
  const [oldLow, oldHigh] = axis.isAutomatic ? extent(before, axis) : [0, 1];
  const [low, high] = axis.isAutomatic ? extent(after, axis) : [0, 1];
  const stretch = (oldHigh - oldLow) / (high - low);
  if (!(stretch < MAX_STRETCH && stretch > 1 / MAX_STRETCH)) return undefined;
  const pixelOfZero = axis.pixelOfZero + axis.pixelsPerUnit * (oldLow - low * stretch);
  const pixelsPerUnit = axis.pixelsPerUnit * stretch;
  /** @type {Scale["pixelOfPlace"]} */
  const pixelOfPlace = (place) => pixelOfZero + pixelsPerUnit * place;
  return {
    axis,
    pixelOfPlace,
    pixelOfValue: axis.type === "log" ? (value) => pixelOfPlace(Math.log10(value)) : pixelOfPlace,
  };
}

/**
 * Turns a curve into pixels, as one segment for each stretch without a gap. It leaves out points
 * that lie on the line between their neighbours, because painting them is the slow part.
 * @param {Pick<UnpackedTrace, "x" | "y">} curve
 * @param {Pick<AxisGeometry, "pixelOfZero" | "pixelsPerUnit">} xAxis
 * @param {Pick<Scale, "pixelOfValue">} yScale
 * @returns {Point[][]}
 */
export function curveSegments({ x, y }, { pixelOfZero, pixelsPerUnit }, { pixelOfValue }) {
  /** @type {Point[][]} */
  const segments = [];
  /** @type {Point[] | undefined} */
  let points;
  // A line from the anchor passes near all points since then, if its slope is within these limits.
  /** @type {Point} */
  let anchor = [NaN, NaN];
  let [minSlope, maxSlope] = [-Infinity, Infinity];
  for (let i = 0; i < x.length; i++) {
    /** @type {Point} */
    const point = [
      pixelOfZero + pixelsPerUnit * x[i],
      Math.max(-FAR_PIXELS, Math.min(pixelOfValue(y[i] ?? NaN), FAR_PIXELS)),
    ];
    if (Number.isNaN(point[1])) {
      points = undefined;
      continue;
    }
    if (!points) segments.push((points = []));
    const slope = points.length > 1 ? (point[1] - anchor[1]) / (point[0] - anchor[0]) : NaN;
    if (slope >= minSlope && slope <= maxSlope) points.pop();
    else [anchor, minSlope, maxSlope] = [points.at(-1) ?? point, -Infinity, Infinity];
    points.push(point);
    const [run, rise] = [point[0] - anchor[0], point[1] - anchor[1]];
    minSlope = run > 0 ? Math.max(minSlope, (rise - FLAT_PIXELS) / run) : Infinity;
    maxSlope = Math.min(maxSlope, (rise + FLAT_PIXELS) / run);
  }
  return segments;
}
