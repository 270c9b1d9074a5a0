// Keys for what Plotly offers only to a mouse: zooming, panning and hiding curves.

import { drawnAxis, drawnTraces, findPlot, traceOf, zoomAsUser } from "./plotly-adapter.mjs";

/** @import { Plot } from "./plotly-adapter.mjs" */

/** @typedef {{shift: number, scale: number}} Move Both are multiples of the visible range. */

const HELP = "+ and − zoom, ← and → move, 0 resets, 1 to 9 hide a curve";
/** @type {Record<string, Move>} */
const MOVES = {
  "+": { shift: 0, scale: 0.5 },
  "=": { shift: 0, scale: 0.5 },
  "-": { shift: 0, scale: 2 },
  ArrowLeft: { shift: -0.25, scale: 1 },
  ArrowRight: { shift: 0.25, scale: 1 },
};

/**
 * Zooms or pans the x axis.
 * @param {Plot} plot
 * @param {Move} move
 */
function moveView(plot, { shift, scale }) {
  const [low, high] = drawnAxis(plot, "x").ends;
  const middle = (low + high) / 2 + shift * (high - low);
  const halfWidth = (scale * (high - low)) / 2;
  zoomAsUser(plot, middle - halfWidth, middle + halfWidth);
}

/**
 * Presses the chart's reset button.
 * @param {Plot} plot
 */
function resetView(plot) {
  /** @type {HTMLElement | null} */
  const button = plot.querySelector(".modebar-btn");
  button?.click();
}

/**
 * Hides or shows the curves of one entry in the legend.
 * @param {Plot} plot
 * @param {number} entryIndex
 */
function toggleCurve(plot, entryIndex) {
  const entry = plot.querySelectorAll(".legend .traces")[entryIndex];
  if (!entry) return;
  const { index, legendgroup, visible } = traceOf(entry);
  const indexes = drawnTraces(plot)
    .filter((trace) => trace.index === index || (legendgroup && trace.legendgroup === legendgroup))
    .map((trace) => trace.index);
  Plotly.restyle(plot, { visible: visible === true ? "legendonly" : true }, indexes);
}

/**
 * Acts on a key that is pressed while a graph itself has the focus.
 * @param {HTMLElement} graph
 * @param {KeyboardEvent} event
 */
function handleKey(graph, event) {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  const plot = findPlot(graph);
  if (!plot || target !== graph || ctrlKey || metaKey || altKey) return;
  if (key in MOVES && !drawnAxis(plot, "x").isFixed) moveView(plot, MOVES[key]);
  else if (key === "0") resetView(plot);
  else if (/^[1-9]$/.test(key)) toggleCurve(plot, Number(key) - 1);
  else return;
  event.preventDefault();
  event.stopPropagation();
}

/**
 * Lets a graph take the focus and the keys. It is safe to call again for the same graph.
 * @param {HTMLElement} graph
 */
export function addChartKeys(graph) {
  graph.tabIndex = 0;
  graph.role = "group";
  graph.ariaLabel = `Chart. ${HELP}`;
  graph.dataset.keys = HELP;
  graph.onkeydown = (event) => handleKey(graph, event);
}
