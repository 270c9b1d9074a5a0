// Puts the server's figures on the page: as a sketch while values move, and through Plotly at rest.

import { get, set } from "../core/store.mjs";
import { fitToScreen } from "./screen.mjs";
import { outline, sketch } from "./sketch.mjs";

const REST_MS = 180;
const charts = new Map();
let serials = 0;

const plotOf = (id) => document.querySelector(`#${id} .js-plotly-plot`);

// Plotly remembers hidden curves by itself, but forgets them once dcc.Graph has stored a zoom.
export function keepHidden(id, figure) {
  const plot = plotOf(id);
  if (plot?.layout?.legend?.uirevision !== figure.layout.legend?.uirevision) return figure;
  const hidden = new Set(plot?.data?.filter((t) => t.visible === "legendonly").map((t) => t.uid));
  const data = figure.data.map((t) => (hidden.has(t.uid) ? { ...t, visible: "legendonly" } : t));
  return { ...figure, data };
}

function redraw(id, figure) {
  const { data, layout } = fitToScreen(keepHidden(id, figure));
  // The serial comes back in the plot's layout once Plotly has drawn this very figure.
  const serial = ++serials;
  charts.set(id, { serial, drawn: outline({ data, layout }) });
  dash_clientside.set_props(id, {
    figure: { data, layout: { ...layout, meta: { ...layout.meta, serial } } },
  });
}

function draw(id, figure) {
  const [chart, plot] = [charts.get(id), plotOf(id)];
  clearTimeout(chart?.timer);
  const isDrawn = chart?.drawn && plot?._fullLayout?.meta?.serial === chart.serial;
  const wanted = isDrawn && outline(fitToScreen(keepHidden(id, figure)));
  if (!wanted || !sketch(plot, chart.drawn, wanted)) return redraw(id, figure);
  chart.timer = setTimeout(() => plot.isConnected && redraw(id, figure), REST_MS);
  plot.emit("epidash_sketch");
}

export function drawFigures(figures) {
  Object.entries(figures).forEach(([id, figure]) => draw(id, figure));
  // Kept as the server drew them, for export.
  set(["figures"], { ...get(["figures"]), ...figures });
}
