// Puts the server's figures on the page: as a sketch while values move, and through Plotly at rest.

import { get, set } from "../core/store.mjs";
import { separateLabels } from "./labels.mjs";
import { outlineOf } from "./outline.mjs";
import { drawnLayout, findPlot } from "./plotly-adapter.mjs";
import { fitToScreen } from "./screen.mjs";
import { sketch } from "./sketch.mjs";

/** @import { Figure } from "../lib/figure.d.ts" */
/** @import { Outline } from "./outline.mjs" */

/**
 * @typedef {object} Redraw The last figure that Plotly was given for a chart.
 * @property {number} serial It appears in the chart's layout once Plotly has drawn this figure.
 * @property {Outline | undefined} outline
 * @property {ReturnType<typeof setTimeout>} [restTimer] Replaces a sketch when the values rest.
 */

const REST_MS = 180;

/** @type {Map<string, Redraw>} */
const lastRedraws = new Map();
let lastSerial = 0;

/**
 * Hides the curves of a figure that the user has hidden in its chart. Plotly remembers them by
 * itself, but forgets them once dcc.Graph has stored a zoom.
 * @param {string} graphId
 * @param {Figure} figure
 * @returns {Figure}
 */
export function keepHidden(graphId, figure) {
  const plot = findPlot(graphId);
  if (!plot || plot.layout.legend?.uirevision !== figure.layout.legend?.uirevision) return figure;
  const hidden = new Set(
    plot.data.filter((trace) => trace.visible === "legendonly").map((trace) => trace.uid),
  );
  return {
    ...figure,
    data: figure.data.map((trace) =>
      hidden.has(trace.uid) ? { ...trace, visible: "legendonly" } : trace,
    ),
  };
}

/**
 * Has Plotly draw a figure.
 * @param {string} graphId
 * @param {Figure} figure
 */
function redraw(graphId, figure) {
  const { data, layout } = fitToScreen(keepHidden(graphId, figure));
  const serial = ++lastSerial;
  lastRedraws.set(graphId, { serial, outline: outlineOf({ data, layout }) });
  dash_clientside.set_props(graphId, {
    figure: { data, layout: { ...layout, meta: { ...layout.meta, serial } } },
  });
}

/**
 * Sketches a figure over the one that Plotly has drawn, or redraws it where that cannot be done.
 * @param {string} graphId
 * @param {Figure} figure
 */
function draw(graphId, figure) {
  const last = lastRedraws.get(graphId);
  const plot = findPlot(graphId);
  clearTimeout(last?.restTimer);
  if (!last?.outline || !plot || drawnLayout(plot).meta?.serial !== last.serial) {
    return redraw(graphId, figure);
  }
  const wanted = outlineOf(fitToScreen(keepHidden(graphId, figure)));
  if (!wanted || !sketch(plot, last.outline, wanted)) return redraw(graphId, figure);
  separateLabels(plot);
  last.restTimer = setTimeout(() => plot.isConnected && redraw(graphId, figure), REST_MS);
  plot.emit("epidash_sketch");
}

/**
 * Draws figures, and keeps them as the server sent them, for saving as pictures.
 * @param {Record<string, Figure>} figures By the id of their graph.
 */
export function drawFigures(figures) {
  Object.entries(figures).forEach(([graphId, figure]) => draw(graphId, figure));
  set(["figures"], { ...get(["figures"]), ...figures });
}
