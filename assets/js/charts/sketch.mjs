// Moves a time chart's curves and marks to new values inside Plotly's own drawing, which takes a
// tenth of the time of a redraw. Plotly redraws once the values rest, with fresh ticks and hover.

import { splitLabel } from "./outline.mjs";
import {
  axisGeometry,
  drawnLayout,
  placeOfTick,
  plotArea,
  pointIndexOf,
  traceOf,
  valueAxisIds,
} from "./plotly-adapter.mjs";
import { curveSegments, stretchedScale } from "./sketch-geometry.mjs";

/** @import { Annotation, Shape } from "../lib/figure.d.ts" */
/** @import { Outline, UnpackedTrace } from "./outline.mjs" */
/** @import { AxisGeometry, Plot, PlotArea } from "./plotly-adapter.mjs" */
/** @import { Point, Scale } from "./sketch-geometry.mjs" */

/**
 * @typedef {object} Frame What turns the new values into pixels.
 * @property {PlotArea} area
 * @property {AxisGeometry} xAxis
 * @property {Record<string, Scale>} yScales By the id of their axis.
 */

const LETTER_WIDTH_EMS = 0.55;
/**
 * How far a label's middle moves for each pixel that the label grows, by its anchor.
 * @type {Record<string, number | undefined>}
 */
const SHIFT_PER_GROWTH = { left: 0.5, right: -0.5 };

/**
 * Moves a chart's drawing from one outline to another.
 * @param {Plot} plot
 * @param {Outline} before The figure that Plotly drew.
 * @param {Outline} after
 * @returns {boolean} False, with nothing moved, if the change needs a redraw.
 */
export function sketch(plot, before, after) {
  if (before.key !== after.key) return false;
  /** @type {Frame} */
  const frame = { area: plotArea(plot), xAxis: axisGeometry(plot, "x"), yScales: {} };
  for (const id of valueAxisIds(plot)) {
    const scale = stretchedScale(axisGeometry(plot, id), before, after);
    if (!scale) return false;
    frame.yScales[id] = scale;
  }
  if (!plot.querySelector(".sketched")) plot.once("plotly_afterplot", () => undoShifts(plot));
  for (const group of findAll(plot, ".scatterlayer .trace")) {
    const trace = after.traces[traceOf(group).index];
    const move = trace.mode === "markers" ? moveMarkers : moveLine;
    move(group, trace, frame.xAxis, frame.yScales[trace.yaxis ?? "y"]);
  }
  for (const scale of Object.values(frame.yScales)) moveTicks(plot, scale);
  moveShapes(plot, after.shapes, frame);
  moveLabels(plot, before.annotations, after.annotations, frame);
  return true;
}

/**
 * Moves each marker of a trace.
 * @param {Element} group
 * @param {UnpackedTrace} trace
 * @param {AxisGeometry} xAxis
 * @param {Scale} yScale
 */
function moveMarkers(group, { x, y }, xAxis, yScale) {
  for (const marker of findAll(group, ".point")) {
    const i = pointIndexOf(marker);
    const transform = `translate(${xAxis.pixelOf(x[i])},${yScale.pixelOfValue(y[i])})`;
    marker.setAttribute("transform", transform);
  }
}

/**
 * Rewrites the paths of a trace's line and of the area under it.
 * @param {Element} group
 * @param {UnpackedTrace} trace
 * @param {AxisGeometry} xAxis
 * @param {Scale} yScale
 */
function moveLine(group, trace, xAxis, yScale) {
  const segments = curveSegments(trace, xAxis, yScale);
  // Plotly has a path for each segment, and their number may change. The first one draws them all.
  findAll(group, ".js-line").forEach((path, index) =>
    path.setAttribute("d", index ? "" : segments.map(linePath).join("")),
  );
  const floor = yScale.pixelOfPlace(0);
  group
    .querySelector(".js-fill")
    ?.setAttribute("d", segments.map((points) => areaPath(points, floor)).join(""));
}

/**
 * Writes the SVG path through some points.
 * @param {Point[]} points
 */
function linePath(points) {
  return `M${points.map(([x, y]) => `${x.toFixed(2)},${y.toFixed(2)}`).join("L")}`;
}

/**
 * Writes the SVG path around the area between some points and a level.
 * @param {Point[]} points
 * @param {number} floor
 */
function areaPath(points, floor) {
  const [first, last] = [points[0], points[points.length - 1]];
  return `${linePath([...points, [last[0], floor], [first[0], floor]])}Z`;
}

/**
 * Moves the ticks and grid lines of a y axis, and hides those that leave it.
 * @param {Plot} plot
 * @param {Scale} scale
 */
function moveTicks(plot, { axis, pixelOfPlace }) {
  for (const tick of findAll(plot, `.${axis.id}tick, .${axis.id}grid`)) {
    const place = placeOfTick(tick);
    const pixel = pixelOfPlace(place);
    shift(tick, 0, pixel - axis.pixelOf(place), pixel > -1 && pixel < axis.length + 1);
  }
}

/**
 * Rewrites the paths of the chart's lines and rectangles.
 * @param {Plot} plot
 * @param {Shape[]} shapes
 * @param {Frame} frame
 */
function moveShapes(plot, shapes, frame) {
  for (const path of findAll(plot, ".shapelayer path[data-index]")) {
    const { type, xref, yref, x0, x1, y0, y1 } = shapes[Number(path.dataset.index)];
    const start = `${fromLeft(frame, x0, xref)},${fromTop(frame, y0, yref)}`;
    const [endX, endY] = [fromLeft(frame, x1, xref), fromTop(frame, y1, yref)];
    const rest =
      type === "rect" ? `H${endX}V${endY}H${fromLeft(frame, x0, xref)}Z` : `L${endX},${endY}`;
    path.setAttribute("d", `M${start}${rest}`);
  }
}

/**
 * Moves the chart's annotations, and gives them their new words.
 * @param {Plot} plot
 * @param {Annotation[]} oldLabels
 * @param {Annotation[]} newLabels
 * @param {Frame} frame
 */
function moveLabels(plot, oldLabels, newLabels, frame) {
  const letterWidth = LETTER_WIDTH_EMS * drawnLayout(plot).font.size;
  for (const element of findAll(plot, ".annotation")) {
    const text = element.querySelector("text");
    if (!text) continue;
    const index = Number(element.dataset.index);
    const [old, label] = [oldLabels[index], newLabels[index]];
    const shown = element.dataset.words ?? splitLabel(old.text).words;
    const node = text.lastChild;
    if (shown && node instanceof Text && node.data.endsWith(shown)) {
      element.dataset.words = splitLabel(label.text).words;
      node.data = node.data.slice(0, -shown.length) + element.dataset.words;
    }
    const growth = (label.text.length - old.text.length) * letterWidth;
    const across = fromLeft(frame, label.x, label.xref) - fromLeft(frame, old.x, old.xref);
    // An annotation's `y` is a place, also on a log axis.
    const scale = frame.yScales[label.yref ?? "y"];
    const down = scale
      ? scale.pixelOfPlace(label.y) - scale.axis.pixelOf(old.y)
      : frame.area.height * (old.y - label.y);
    shift(element, across + (SHIFT_PER_GROWTH[label.xanchor ?? ""] ?? 0) * growth, down);
  }
}

/**
 * Gives the pixels from the chart's left edge to a value.
 * @param {Frame} frame
 * @param {number} value
 * @param {string} [reference] With "paper", the value is a share of the area's width.
 */
function fromLeft({ area, xAxis }, value, reference) {
  if (reference === "paper") return area.left + area.width * value;
  return xAxis.offset + xAxis.pixelOf(value);
}

/**
 * Gives the pixels from the chart's top edge to a value.
 * @param {Frame} frame
 * @param {number} value
 * @param {string} [reference] The id of an axis, or "paper" for a share of the area's height.
 */
function fromTop({ area, yScales }, value, reference = "y") {
  if (reference === "paper") return area.top + area.height * (1 - value);
  return yScales[reference].axis.offset + yScales[reference].pixelOfValue(value);
}

/**
 * Moves an element by some pixels from where Plotly put it.
 * @param {SVGElement} element
 * @param {number} x
 * @param {number} y
 * @param {boolean} [isShown]
 */
function shift(element, x, y, isShown = true) {
  element.classList.add("sketched");
  Object.assign(element.style, { translate: `${x}px ${y}px`, visibility: isShown ? "" : "hidden" });
}

/**
 * Undoes every `shift`, since Plotly uses the same elements again in its next drawing.
 * @param {Plot} plot
 */
function undoShifts(plot) {
  for (const element of findAll(plot, ".sketched")) {
    element.classList.remove("sketched");
    Object.assign(element.style, { translate: "", visibility: "" });
  }
}

/**
 * Finds parts of Plotly's drawing.
 * @param {Element} parent
 * @param {string} selector
 * @returns {NodeListOf<SVGElement>}
 */
function findAll(parent, selector) {
  return parent.querySelectorAll(selector);
}
