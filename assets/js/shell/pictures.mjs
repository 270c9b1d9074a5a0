// Turning charts into pictures, for saving and for the report.

import { keepHidden } from "../charts/drawing.mjs";
import { axisKey, drawnAxis, findPlot, valueAxisIds } from "../charts/plotly-adapter.mjs";
import { post } from "../core/server.mjs";
import { get, workspace } from "../core/store.mjs";
import { downloadAddress } from "../lib/download.mjs";

/** @import { Plot } from "../charts/plotly-adapter.mjs" */
/** @import { Reply } from "../core/server.mjs" */
/** @import { Figure, Layout } from "../lib/figure.d.ts" */

const PICTURE_SIZE = { width: 1100, height: 620 };
const REPORT_PICTURE_SIZE = { width: 880, height: 500 };

/**
 * Saves the page's first chart on white at a fixed size, whatever the screen and the theme.
 * @param {"png" | "svg"} format
 */
export async function saveChart(format) {
  const graph = [...document.querySelectorAll(".graph")].find(
    (each) => findPlot(each)?.data.length,
  );
  const plot = graph && findPlot(graph);
  if (!plot) throw new Error("There is no chart on this page to save.");
  const { data, layout } = figureAsViewed(graph.id, plot);
  const address = await Plotly.toImage(
    { data, layout: { ...inPortableFont(layout), paper_bgcolor: "#fff" } },
    { format, scale: format === "png" ? 2 : 1, ...PICTURE_SIZE },
  );
  downloadAddress(address, `epidash-${graph.id}.${format}`);
}

/**
 * Draws the report's chart. It shows the whole run, since the text beside it describes all of it.
 * @returns {Promise<string>} The text of an SVG file.
 */
export async function drawReportChart() {
  /** @type {Reply<{figures: {curves: Figure}}>} */
  const reply = await post("live/explore", { workspace: workspace() });
  if (reply.problem !== undefined) throw new Error(reply.problem);
  const { data, layout } = reply.figures.curves;
  const address = await Plotly.toImage(
    { data, layout: inPortableFont(layout) },
    { format: "svg", ...REPORT_PICTURE_SIZE },
  );
  return decodeURIComponent(address.slice(address.indexOf(",") + 1));
}

/**
 * Copies a chart's figure as the server sent it, with the user's zoom and hidden curves.
 * @param {string} graphId
 * @param {Plot} plot
 * @returns {Figure}
 */
function figureAsViewed(graphId, plot) {
  /** @type {Figure} */
  const sent =
    get(["figures"])?.[graphId] ??
    JSON.parse(JSON.stringify({ data: plot.data, layout: plot.layout }));
  const figure = structuredClone(keepHidden(graphId, sent));
  for (const id of ["x", ...valueAxisIds(plot)]) {
    const axis = figure.layout[axisKey(id)];
    const { isAutomatic, range } = drawnAxis(plot, id);
    if (axis && !isAutomatic) axis.range = range;
  }
  return figure;
}

/**
 * Sets a font that a picture's reader has, since a picture cannot use the page's own.
 * @param {Layout} layout
 */
function inPortableFont(layout) {
  return { ...layout, font: { ...layout.font, family: "Arial, sans-serif" } };
}
