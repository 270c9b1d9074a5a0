// What makes a chart usable without a mouse or without sight: its keys, and its numbers as tables.

import { Sheet } from "../ui/sheet.mjs";
import { addChartKeys } from "./keys.mjs";
import { nameMarks, separateLabels } from "./labels.mjs";
import { findPlot, watchPlot } from "./plotly-adapter.mjs";
import { readSeries } from "./table-series.mjs";
import { tablesOf } from "./tables.mjs";

/** @import { Table } from "./tables.mjs" */

const h = React.createElement;

/**
 * Draws one table. The first cell of a row is that row's heading.
 * @param {Table} props
 */
function NumberTable({ caption, columns, rows }) {
  /** @type {(text: string, key: number) => React.ReactNode} */
  const cell = (text, key) => (key ? h("td", { key }, text) : h("th", { key, scope: "row" }, text));
  const headings = columns.map((text, key) => h("th", { key, scope: "col" }, text));
  const body = rows.map((cells, key) => h("tr", { key }, cells.map(cell)));
  return h(
    "table",
    null,
    caption && h("caption", null, caption),
    h("thead", null, h("tr", null, headings)),
    h("tbody", null, body),
  );
}

/**
 * Shows a chart's tables in a dialog.
 * @param {{tables: Table[], onClose: () => void}} props
 */
function TableSheet({ tables, onClose }) {
  const hint = tables.length ? "Long curves are listed at intervals." : "The chart is empty.";
  return h(
    Sheet,
    { title: "The chart as a table", onClose },
    tables.map((table, key) => h(NumberTable, { key, ...table })),
    h("p", { className: "hint" }, hint),
  );
}

/** A button that moves the focus to the results, past the dozens of controls in the sidebar. */
export function SkipToChart() {
  function onClick() {
    /** @type {HTMLElement | null} */
    const first =
      document.querySelector("main :is(.tabs button, .chart button, .graph)") ??
      document.querySelector("main button");
    first?.focus();
  }
  return h("button", { className: "skip primary", onClick }, "Skip to the results");
}

/**
 * Gives keys to the graphs in an element, now and when one is added. dcc.Graph loads late, and
 * takes no attributes of ours.
 * @param {HTMLElement} parent
 * @returns {() => void} Stops watching for new graphs.
 */
function addKeysWithin(parent) {
  function addKeys() {
    /** @type {NodeListOf<HTMLElement>} */
    const graphs = parent.querySelectorAll(":scope > .graph");
    graphs.forEach(addChartKeys);
  }
  const observer = new MutationObserver(addKeys);
  observer.observe(parent, { childList: true });
  addKeys();
  return () => observer.disconnect();
}

/**
 * Wraps a dcc.Graph. It adds the keys and the button that shows a table, and keeps labels apart.
 * @param {React.PropsWithChildren<{graph: string}>} props `graph` is the graph's id.
 */
export function Chart({ graph, children }) {
  /** @type {React.RefObject<HTMLButtonElement>} */
  const button = React.useRef(null);
  React.useEffect(() => {
    const parent = button.current?.parentElement;
    return parent ? addKeysWithin(parent) : undefined;
  }, []);
  React.useEffect(
    () =>
      watchPlot(graph, (plot) => {
        nameMarks(plot);
        separateLabels(plot);
      }),
    [graph],
  );
  const [tables, setTables] = React.useState(/** @type {Table[] | null} */ (null));
  function showTables() {
    const plot = findPlot(graph);
    setTables(plot ? tablesOf(readSeries(plot)) : []);
  }
  const label = "Show the chart as a table";
  return h(
    React.Fragment,
    null,
    children,
    h("button", {
      ref: button,
      className: "icon as-table",
      title: label,
      "aria-label": label,
      onClick: showTables,
    }),
    tables && h(TableSheet, { tables, onClose: () => setTables(null) }),
  );
}
