// Keeps the labels of a time chart from crossing. Only the browser knows how large they are.

import { movesApart } from "./label-geometry.mjs";
import { plotArea } from "./plotly-adapter.mjs";

/** @import { Move } from "./label-geometry.mjs" */
/** @import { Plot } from "./plotly-adapter.mjs" */

/**
 * Who gives way to whom, by an annotation's name. The unnamed come first, because the name of a
 * change belongs beside its handle.
 * @type {(string | undefined)[]}
 */
const ORDER = [undefined, "level", "milestone"];

/**
 * Measures a chart's labels, and finds how far each must move.
 * @param {Plot} plot
 * @returns {{element: SVGElement, index: number, move: Move | undefined}[]} `index` is the
 *   annotation's place in the layout. A label that has no room has no `move`.
 */
export function labelMoves(plot) {
  if (plot.layout.hovermode !== "x unified") return [];
  const labels = findAll(plot, ".annotation")
    .filter((element) => element.querySelector("text"))
    .map((element) => {
      const index = Number(element.dataset.index);
      const { name, xshift = 0 } = plot.layout.annotations?.[index] ?? {};
      return { element, index, name, indent: Math.max(xshift, 0) };
    })
    .sort((a, b) => ORDER.indexOf(a.name) - ORDER.indexOf(b.name));
  if (labels.length === 0) return [];

  const boxes = labels.map(({ element, name, indent }) => {
    const { left, top, width, height } = element.getBoundingClientRect();
    return { left, top, width, height, indent, namesLevel: name === "level" };
  });
  const chart = plot.getBoundingClientRect();
  const area = plotArea(plot);
  const bounds = {
    left: chart.left + area.left,
    top: chart.top,
    width: area.width,
    height: area.top + area.height,
  };
  const obstacles = findAll(plot.closest(".plot") ?? plot, ".infolayer .legend, .milestone span");
  const taken = obstacles.map((element) => element.getBoundingClientRect());
  const moves = movesApart(boxes, bounds, taken);
  return labels.map(({ element, index }, place) => ({ element, index, move: moves[place] }));
}

/**
 * Moves a chart's labels apart, and hides any that have no room.
 * @param {Plot} plot
 */
export function separateLabels(plot) {
  for (const element of findAll(plot, ".annotation")) {
    Object.assign(element.style, { transform: "", display: "" });
  }
  for (const { element, move } of labelMoves(plot)) {
    if (!move) element.style.display = "none";
    else element.style.transform = `translate(${move.across}px, ${move.down}px)`;
  }
}

/**
 * Writes the names of labels and shapes into the drawing, where the style sheet can see them.
 * @param {Plot} plot
 */
export function nameMarks(plot) {
  const { annotations = [], shapes = [] } = plot.layout;
  for (const element of findAll(plot, ".annotation, .shapelayer path[data-index]")) {
    const marks = element.matches(".annotation") ? annotations : shapes;
    element.dataset.name = marks[Number(element.dataset.index)]?.name ?? "";
  }
}

/**
 * @param {Element} parent
 * @param {string} selector
 * @returns {SVGElement[]}
 */
function findAll(parent, selector) {
  return Array.from(parent.querySelectorAll(selector), (each) => /** @type {SVGElement} */ (each));
}
