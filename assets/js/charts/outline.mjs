// Separates what a sketch can move in a figure from what must stay the same.

import { decodeBase64 } from "../lib/base64.mjs";

/** @import { Annotation, Figure, Shape, Trace } from "../lib/figure.d.ts" */

/** @typedef {number[] | Float32Array | Float64Array} Numbers */
/** @typedef {Omit<Trace, "x" | "y"> & {x: Numbers, y: Numbers}} UnpackedTrace */
/**
 * @typedef {object} Outline
 * @property {string} key All that cannot move. A sketch needs it to be the same in both figures.
 * @property {UnpackedTrace[]} traces
 * @property {Shape[]} shapes
 * @property {Annotation[]} annotations
 */

// Hover waits for the redraw, so its text may differ too.
const FREE_KEYS = ["x", "y", "x0", "x1", "y0", "y1", "hovertemplate", "pictureText"];
/** @type {Record<string, new (buffer: ArrayBuffer) => Numbers>} */
const ARRAY_TYPES = { f4: Float32Array, f8: Float64Array };

/**
 * Makes the outline of a figure.
 * @param {Figure} figure
 * @returns {Outline | undefined} Undefined unless it is a time chart of plain lines and markers.
 */
export function outlineOf({ data, layout }) {
  const { shapes = [], annotations = [], ...restOfLayout } = layout;
  const isTimeChart = layout.hovermode === "x unified" && layout.xaxis?.range;
  if (!isTimeChart || !data.every(canSketch)) return undefined;
  const traces = data.map((trace) => ({ ...trace, x: unpack(trace.x), y: unpack(trace.y) }));
  const key = JSON.stringify([
    traces.map((trace) => [
      fixedEntries(trace),
      // A missing point has no marker that could be moved.
      trace.mode === "markers" && Array.from(trace.y, Number.isFinite),
    ]),
    shapes.map(fixedEntries),
    annotations.map((note) => fixedEntries({ ...note, text: splitLabel(note.text).markup })),
    restOfLayout,
  ]);
  // Plotly writes into the shapes and annotations that it is given.
  return {
    key,
    traces,
    shapes: structuredClone(shapes),
    annotations: structuredClone(annotations),
  };
}

/**
 * Splits a label after its last tag or escape. A sketch can replace only the words after that.
 * @param {string} [text]
 */
export function splitLabel(text = "") {
  const end = Math.max(text.lastIndexOf(">"), text.lastIndexOf(";")) + 1;
  return { markup: text.slice(0, end), words: text.slice(end) };
}

/**
 * Tells whether a trace is a plain line or a set of like markers, with numbers that we can read.
 * @param {Trace} trace
 */
function canSketch({ type, mode, x, y, fill = "tozeroy", line, marker }) {
  return (
    type === "scatter" &&
    (mode === "lines" || mode === "markers") &&
    fill === "tozeroy" &&
    !line?.shape &&
    !Array.isArray(marker?.symbol) &&
    [x, y].every((values) => Array.isArray(values) || (values && values.dtype in ARRAY_TYPES))
  );
}

/**
 * Gives a trace's x or y values as numbers.
 * @param {Trace["x"]} values
 * @returns {Numbers}
 */
function unpack(values = []) {
  if (Array.isArray(values)) return values;
  return new ARRAY_TYPES[values.dtype](decodeBase64(values.bdata).buffer);
}

/**
 * Lists the settings of a trace, a shape or an annotation that a sketch cannot change.
 * @param {object} part
 */
function fixedEntries(part) {
  return Object.entries(part).filter(([key]) => !FREE_KEYS.includes(key));
}
