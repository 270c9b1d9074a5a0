// The only file that reads Plotly's private fields. Check it whenever Plotly is upgraded.
// tests/browser/test_sketch.py compares what we draw from these fields with Plotly's own drawing.

/** @import { Layout, LayoutMeta, Trace } from "../lib/figure.d.ts" */

/**
 * @typedef {HTMLElement & PlotMembers} Plot A chart's element, once Plotly has drawn in it.
 * @typedef {object} PlotMembers
 * @property {Trace[]} data The traces as they were given.
 * @property {Layout} layout The layout as it was given.
 * @property {(event: string, listener: () => void) => void} on
 * @property {(event: string, listener: () => void) => void} once
 * @property {(event: string, listener: () => void) => void} removeListener
 * @property {(event: string) => void} emit
 * @property {FullLayout} _fullLayout
 * @property {DrawnTrace[]} _fullData
 */
/**
 * @typedef {object} FullLayout
 * @property {{l: number, t: number, w: number, h: number}} _size
 * @property {{yaxis: string[]}} _subplots
 * @property {boolean} [_guiEditing]
 * @property {LayoutMeta} [meta]
 * @property {{size: number}} font
 */
/**
 * @typedef {object} DrawnTrace A trace with Plotly's defaults filled in, and its arrays unpacked.
 * @property {number} index Its place in `plot.data`.
 * @property {string} type
 * @property {string} [mode]
 * @property {boolean | "legendonly"} visible
 * @property {string} [legendgroup]
 * @property {string} [hoverinfo]
 * @property {string} [fill]
 * @property {string} [orientation]
 * @property {string} xaxis
 * @property {string} yaxis
 * @property {ArrayLike<number | string>} [x]
 * @property {ArrayLike<number | string>} [y]
 * @property {ArrayLike<number>[]} [z] A heat map's rows.
 * @property {number} [x0] Without `x`, a heat map's columns start here and are `dx` apart.
 * @property {number} [dx]
 * @property {number} [y0]
 * @property {number} [dy]
 * @property {{ticksuffix?: string, title?: {text?: string}}} [colorbar]
 */
/**
 * Where an axis is drawn. A "place" is a number that grows evenly along the axis: the value itself,
 * its logarithm on a log axis, or milliseconds since 1970 on a date axis.
 * @typedef {object} AxisGeometry
 * @property {string} id Such as "x" or "y2".
 * @property {string} type "linear", "log", "date" or "category".
 * @property {boolean} isAutomatic Whether Plotly chose the range.
 * @property {number} offset The pixels from the chart's left or top edge to the axis.
 * @property {number} length In pixels.
 * @property {number} pixelOfZero Place 0, in pixels from the axis's left or top end.
 * @property {number} pixelsPerUnit
 * @property {(place: number) => number} pixelOf
 */
/**
 * @typedef {AxisGeometry & AxisDetails} DrawnAxis
 * @typedef {object} AxisDetails
 * @property {string} title The title that the figure gave it, as Plotly's markup.
 * @property {boolean} countsDays
 * @property {(number | string)[]} range The ends, in the form that a layout takes.
 * @property {number[]} ends The places of the ends, at the current zoom.
 * @property {boolean} isFixed Whether it cannot be zoomed.
 * @property {(value: number | string) => number} numberOf Turns a trace's date into milliseconds.
 * @property {string} tickFormat
 * @property {string} tickSuffix
 * @property {Map<number | string, string | undefined>} tickNames The ticks that the figure named.
 */
/**
 * @typedef {object} FullAxis
 * @property {string} type
 * @property {(number | string)[]} range
 * @property {boolean | string} autorange
 * @property {boolean} [fixedrange]
 * @property {string} [tickmode]
 * @property {ArrayLike<number | string>} tickvals
 * @property {string[]} [ticktext]
 * @property {string} [tickformat]
 * @property {string} [ticksuffix]
 * @property {number} _offset
 * @property {number} _length
 * @property {number} _b
 * @property {number} _m
 * @property {(end: number | string) => number} r2l
 * @property {(place: number) => number | string} l2r
 * @property {(place: number) => number} l2p
 * @property {(value: number | string) => number} d2c
 */
/** @typedef {{left: number, top: number, width: number, height: number}} PlotArea */

const POLL_MS = 50;

/**
 * Finds the chart in a dcc.Graph.
 * @param {string | Element} graph The graph's id, or its element.
 * @returns {Plot | undefined} Undefined until Plotly has loaded and drawn it.
 */
export function findPlot(graph) {
  const element = typeof graph === "string" ? document.getElementById(graph) : graph;
  /** @type {Plot | null | undefined} */
  const plot = element?.querySelector(".js-plotly-plot");
  return plot?._fullLayout?._size ? plot : undefined;
}

/**
 * Calls back as soon as a chart is drawn, and after each redraw.
 * @param {string} graphId
 * @param {(plot: Plot) => void} callback
 * @returns {() => void} Stops watching.
 */
export function watchPlot(graphId, callback) {
  /** @type {Plot | undefined} */
  let plot;
  const report = () => plot && callback(plot);
  // Plotly loads late, and gives no sign of it.
  const timer = setInterval(() => {
    plot = findPlot(graphId);
    if (!plot?.on) return;
    clearInterval(timer);
    plot.on("plotly_afterplot", report);
    report();
  }, POLL_MS);
  return () => {
    clearInterval(timer);
    // A chart that has left the page has lost its methods along with its listeners.
    plot?.removeListener?.("plotly_afterplot", report);
  };
}

/**
 * Measures the area inside the axes, in pixels from the chart's corner.
 * @param {Plot} plot
 * @returns {PlotArea}
 */
export function plotArea(plot) {
  const { l, t, w, h } = plot._fullLayout._size;
  return { left: l, top: t, width: w, height: h };
}

/**
 * Measures an axis. This is the part of `drawnAxis` that is quick enough for each step of a drag.
 * @param {Plot} plot
 * @param {string} id
 * @returns {AxisGeometry}
 */
export function axisGeometry(plot, id) {
  const axis = fullAxis(plot, id);
  return {
    id,
    type: axis.type,
    isAutomatic: Boolean(axis.autorange),
    offset: axis._offset,
    length: axis._length,
    pixelOfZero: axis._b,
    pixelsPerUnit: axis._m,
    pixelOf: axis.l2p,
  };
}

/**
 * Describes an axis as it is drawn now.
 * @param {Plot} plot
 * @param {string} id "x", "y", "y2" and so on.
 * @returns {DrawnAxis}
 */
export function drawnAxis(plot, id) {
  const axis = fullAxis(plot, id);
  const given = plot.layout[axisKey(id)];
  const namedTicks = axis.tickmode === "array" ? Array.from(axis.tickvals) : [];
  return {
    ...axisGeometry(plot, id),
    // The full layout would have Plotly's placeholder where the figure has no title.
    title: given?.title?.text ?? "",
    countsDays: Boolean(given?.countsDays),
    range: [...axis.range],
    ends: axis.range.map((end) => axis.r2l(end)),
    isFixed: Boolean(axis.fixedrange),
    numberOf: (value) => axis.d2c(value),
    tickFormat: axis.tickformat ?? "",
    tickSuffix: axis.ticksuffix ?? "",
    tickNames: new Map(namedTicks.map((value, index) => [value, axis.ticktext?.[index]])),
  };
}

/**
 * Gives the key that an axis has in a layout: "yaxis2" for "y2".
 * @param {string} id
 * @returns {import("../lib/figure.d.ts").AxisKey}
 */
export function axisKey(id) {
  return `${id.startsWith("x") ? "x" : "y"}axis${id.slice(1)}`;
}

/**
 * Lists the ids of a chart's y axes.
 * @param {Plot} plot
 */
export function valueAxisIds(plot) {
  return plot._fullLayout._subplots.yaxis;
}

/**
 * Gives the `meta` and the font of the figure that Plotly drew last.
 * @param {Plot} plot
 * @returns {Pick<FullLayout, "meta" | "font">}
 */
export function drawnLayout(plot) {
  return plot._fullLayout;
}

/**
 * Lists the traces as Plotly has drawn them.
 * @param {Plot} plot
 */
export function drawnTraces(plot) {
  return plot._fullData;
}

/**
 * Sets the ends of the x axis as if the user had zoomed. Plotly keeps only such a zoom when the
 * next figure comes.
 * @param {Plot} plot
 * @param {number} from A place.
 * @param {number} to
 */
export function zoomAsUser(plot, from, to) {
  const axis = fullAxis(plot, "x");
  plot._fullLayout._guiEditing = true;
  Plotly.relayout(plot, { "xaxis.range[0]": axis.l2r(from), "xaxis.range[1]": axis.l2r(to) });
  plot._fullLayout._guiEditing = false;
}

/**
 * Gives the trace that a curve's group or a legend's entry draws.
 * @param {Element} element
 * @returns {DrawnTrace}
 */
export function traceOf(element) {
  /** @type {{trace: DrawnTrace}[]} */
  const points = boundData(element);
  return points[0].trace;
}

/**
 * Gives the index in its trace of the point that a marker draws.
 * @param {Element} marker
 */
export function pointIndexOf(marker) {
  /** @type {{i: number}} */
  const point = boundData(marker);
  return point.i;
}

/**
 * Gives the place on its axis of a tick or a grid line.
 * @param {Element} tick
 */
export function placeOfTick(tick) {
  /** @type {{x: number}} */
  const mark = boundData(tick);
  return mark.x;
}

/**
 * Reads what Plotly has attached to an element of its drawing.
 * @template Data
 * @param {Element} element
 * @returns {Data}
 */
function boundData(element) {
  return Reflect.get(element, "__data__");
}

/**
 * Gives Plotly's own object for an axis.
 * @param {Plot} plot
 * @param {string} id
 * @returns {FullAxis}
 */
function fullAxis(plot, id) {
  return Reflect.get(plot._fullLayout, axisKey(id));
}
