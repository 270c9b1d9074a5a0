// Turns a click on the phase plane into a point on its axes.

import { drawnAxis, findPlot, plotArea } from "../../charts/plotly-adapter.mjs";

/** @import { DrawnAxis, Plot } from "../../charts/plotly-adapter.mjs" */

// A pointer that moves further between press and release is a drag.
const MAX_SLIP_PIXELS = 6;

/**
 * Calls back with the point of each click between a graph's axes.
 * It listens on the window, because Plotly reports clicks on curves only, and covers the page
 * while a button is down.
 * @param {string} graph The graph's id.
 * @param {(point: number[]) => void} onClick
 * @returns {() => void} Stops listening.
 */
export function watchClicks(graph, onClick) {
  /** @type {{plot: Plot, x: number, y: number} | undefined} */
  let press;

  /** @param {PointerEvent} event */
  function onPress({ button, target, clientX, clientY }) {
    const plot = findPlot(graph);
    const isOnPlot = button === 0 && target instanceof Node && plot?.contains(target);
    press = plot && isOnPlot ? { plot, x: clientX, y: clientY } : undefined;
  }

  /** @param {PointerEvent} event */
  function onRelease({ clientX, clientY }) {
    if (!press) return;
    const { plot, x, y } = press;
    press = undefined;
    if (Math.hypot(clientX - x, clientY - y) > MAX_SLIP_PIXELS) return;
    const point = pointAt(plot, x, y);
    if (point) onClick(point);
  }

  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  addEventListener("pointerdown", onPress, options);
  addEventListener("pointerup", onRelease, options);
  return () => listening.abort();
}

/**
 * Gives the values of both axes at a place in the window, unless it is outside them.
 * @param {Plot} plot
 * @param {number} x
 * @param {number} y
 */
function pointAt(plot, x, y) {
  const corner = plot.getBoundingClientRect();
  const area = plotArea(plot);
  const across = (x - corner.left - area.left) / area.width;
  const up = 1 - (y - corner.top - area.top) / area.height;
  if ([across, up].some((share) => share < 0 || share > 1)) return undefined;
  return [valueAt(drawnAxis(plot, "x"), across), valueAt(drawnAxis(plot, "y"), up)];
}

/**
 * Gives the amount at a share of an axis's length. The margin below zero counts as zero.
 * @param {DrawnAxis} axis
 * @param {number} share
 */
function valueAt(axis, share) {
  const [low, high] = axis.range.map(Number);
  return Math.max(0, low + share * (high - low));
}
