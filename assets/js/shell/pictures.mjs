// Turning charts into pictures, for saving and for the report.

import { keepHidden } from "../charts/drawing.mjs";
import { labelMoves } from "../charts/labels.mjs";
import { withWrappedNames } from "../charts/legend-names.mjs";
import { axisKey, drawnAxis, findPlot, valueAxisIds } from "../charts/plotly-adapter.mjs";
import { post } from "../core/server.mjs";
import { get, workspace } from "../core/store.mjs";
import { downloadAddress } from "../lib/download.mjs";

/** @import { Plot } from "../charts/plotly-adapter.mjs" */
/** @import { Reply } from "../core/server.mjs" */
/** @import { Figure, Layout } from "../lib/figure.d.ts" */

const PICTURE_SIZE = { width: 1100, height: 620 };
const REPORT_PICTURE_SIZE = { width: 880, height: 500 };
const HEADING_HEIGHT = 66;
// A legend above the plot needs a row of its own under the heading.
const LEGEND_HEIGHT = 42;
const LEGEND_LETTERS = 30;

/**
 * Saves the page's first chart under a heading. It is on white and of a fixed size, whatever the
 * screen and the theme.
 * @param {"png" | "svg"} format
 */
export async function saveChart(format) {
  const graph = [...document.querySelectorAll(".graph")].find(
    (each) => findPlot(each)?.data.length,
  );
  const plot = graph && findPlot(graph);
  if (!plot) throw new Error("There is no chart on this page to save.");
  const { data, layout } = figureAsViewed(graph.id, plot);
  /** @type {Reply<{title: string, subtitle: string}>} */
  const heading = await post(`picture-heading/${get(["page"])}`, { workspace: workspace() });
  if (heading.problem !== undefined) throw new Error(heading.problem);
  const headed = { ...withHeading(layout, heading), paper_bgcolor: "#fff" };
  const address = await Plotly.toImage(await forPicture({ data, layout: headed }, PICTURE_SIZE), {
    format,
    scale: format === "png" ? 2 : 1,
    ...PICTURE_SIZE,
  });
  downloadAddress(address, `epidash-${graph.id}.${format}`);
}

/**
 * Draws the report's chart. It shows the whole run, since the text beside it describes all of it.
 * @param {string} page The page whose chart it is.
 * @returns {Promise<string>} The text of an SVG file.
 */
export async function drawReportChart(page) {
  /** @type {Reply<{figures: Record<string, Figure>}>} */
  const reply = await post(`live/${page}`, { workspace: workspace() });
  if (reply.problem !== undefined) throw new Error(reply.problem);
  const figure = await forPicture(Object.values(reply.figures)[0], REPORT_PICTURE_SIZE);
  const address = await Plotly.toImage(figure, { format: "svg", ...REPORT_PICTURE_SIZE });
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
 * Makes room above a chart, and writes a heading there.
 * @param {Layout} layout
 * @param {{title: string, subtitle: string}} heading
 * @returns {Layout}
 */
function withHeading(layout, { title, subtitle }) {
  const room = HEADING_HEIGHT + (layout.legend?.orientation === "h" ? LEGEND_HEIGHT : 0);
  const place = { x: 0.015, xanchor: "left", y: 0.955, yanchor: "bottom" };
  return {
    ...layout,
    title: {
      text: title,
      font: { size: 19, weight: 700 },
      subtitle: { text: subtitle, font: { size: 13 } },
      ...place,
    },
    margin: { ...layout.margin, t: layout.margin.t + room },
  };
}

/**
 * Gives a figure its full labels, set apart, and a font that a picture's reader has.
 * @param {Figure} figure
 * @param {{width: number, height: number}} size
 * @returns {Promise<Figure>}
 */
async function forPicture(figure, size) {
  const { data, layout } = withWrappedNames(figure, LEGEND_LETTERS);
  const annotations = (layout.annotations ?? []).map((note) => ({
    ...note,
    text: note.pictureText ?? note.text,
  }));
  const font = { ...layout.font, family: "Arial, sans-serif" };
  const picture = { data, layout: { ...layout, font, annotations } };
  for (const { index, move } of await measureLabels(picture, size)) {
    const note = annotations[index];
    if (!move) note.visible = false;
    note.xshift = (note.xshift ?? 0) + (move?.across ?? 0);
    note.yshift = (note.yshift ?? 0) - (move?.down ?? 0);
  }
  return picture;
}

/**
 * Draws a figure out of sight, to find how far its labels must move at a picture's size.
 * @param {Figure} figure
 * @param {{width: number, height: number}} size
 */
async function measureLabels({ data, layout }, size) {
  const holder = document.body.appendChild(document.createElement("div"));
  Object.assign(holder.style, { position: "fixed", top: "0", visibility: "hidden" });
  const element = holder.appendChild(document.createElement("div"));
  try {
    await Plotly.newPlot(element, structuredClone({ data, layout: { ...layout, ...size } }));
    const plot = findPlot(holder);
    return plot ? labelMoves(plot) : [];
  } finally {
    Plotly.purge(element);
    holder.remove();
  }
}
