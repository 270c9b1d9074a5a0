// A legend outside the chart. Plotly's own sets its entries in columns, which in large type or on a
// phone take a third of the chart.

import { findPlot, watchPlot } from "./plotly-adapter.mjs";

/** @import { Trace } from "../lib/figure.d.ts" */

const h = React.createElement;
/** @type {Record<string, string | undefined>} The CSS border for each of Plotly's dashes. */
const STROKES = { solid: "solid", dash: "dashed" };
/** @type {Record<string, string | undefined>} What `plain` in figures/style.py writes. */
const ENTITIES = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&#123;": "{", "&#36;": "$" };

/**
 * Names a chart's curves. A click on a name hides or shows its curve.
 * @param {{graph: string, className: string}} props `graph` is the chart's id.
 */
export function Legend({ graph, className }) {
  const [traces, setTraces] = React.useState(/** @type {Trace[]} */ ([]));
  // Plotly changes its traces in place, so they are copied.
  React.useEffect(
    () => watchPlot(graph, (plot) => setTraces(plot.data.map((trace) => ({ ...trace })))),
    [graph],
  );
  const entries = traces.map((trace, index) => {
    const { uid, name = "", type, line, marker, fillcolor, visible, showlegend } = trace;
    if (showlegend === false) return null;
    const isShown = visible !== "legendonly";
    const onClick = () => setVisible(graph, groupOf(traces, index), !isShown);
    const isBand = line?.width === 0;
    const look = isBand || type === "bar" ? "area" : undefined;
    const style = {
      "--colour": isBand ? fillcolor : (line?.color ?? marker?.color),
      "--stroke": STROKES[line?.dash ?? ""] ?? "dotted",
    };
    const props = { key: uid ?? index, className: look, style, "aria-pressed": isShown, onClick };
    return h("button", props, unescaped(name));
  });
  const group = {
    className: `curve-names ${className}`,
    role: "group",
    "aria-label": "Curves shown",
  };
  return h("div", group, entries);
}

/**
 * Lists the indices of a trace and of the others in its legend group.
 * @param {Trace[]} traces
 * @param {number} index
 */
function groupOf(traces, index) {
  const { legendgroup } = traces[index];
  if (!legendgroup) return [index];
  return [...traces.keys()].filter((other) => traces[other].legendgroup === legendgroup);
}

/**
 * Shows or hides some of a chart's traces.
 * @param {string} graph
 * @param {number[]} indices
 * @param {boolean} isVisible
 */
function setVisible(graph, indices, isVisible) {
  const plot = findPlot(graph);
  if (plot) Plotly.restyle(plot, { visible: isVisible ? true : "legendonly" }, indices);
}

/**
 * Turns a name that was escaped for Plotly back into the user's text.
 * @param {string} name
 */
function unescaped(name) {
  return name.replaceAll("<br>", "").replace(/&#?\w+;/g, (entity) => ENTITIES[entity] ?? entity);
}
