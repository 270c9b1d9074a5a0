// What makes a chart usable without a mouse or without sight: its keys, and its numbers as tables.

import { Sheet } from "../ui/sheet.mjs";
import { addChartKeys } from "./keys.mjs";
import { chartTables } from "./tables.mjs";

const h = React.createElement;

function Numbers({ caption, columns, rows }) {
  const cell = (text, key) => (key ? h("td", { key }, text) : h("th", { key, scope: "row" }, text));
  return h(
    "table",
    null,
    caption && h("caption", null, caption),
    h(
      "thead",
      null,
      h(
        "tr",
        null,
        columns.map((text, key) => h("th", { key, scope: "col" }, text)),
      ),
    ),
    h(
      "tbody",
      null,
      rows.map((cells, key) => h("tr", { key }, cells.map(cell))),
    ),
  );
}

// The sidebar has dozens of controls, and the results come after them.
export function SkipToChart() {
  const onClick = () =>
    (
      document.querySelector("main :is(.tabs button, .toolbar button, .graph)") ??
      document.querySelector("main button")
    )?.focus();
  return h("button", { className: "skip primary", onClick }, "Skip to the results");
}

export function Chart({ graph, children }) {
  const button = React.useRef();
  // dcc.Graph loads late, and takes no attributes of ours.
  React.useEffect(() => {
    const parent = button.current.parentElement;
    const equip = () => parent.querySelectorAll(":scope > .graph").forEach(addChartKeys);
    const observer = new MutationObserver(equip);
    observer.observe(parent, { childList: true });
    equip();
    return () => observer.disconnect();
  }, []);
  const [tables, setTables] = React.useState(null);
  function open() {
    const plot = document.querySelector(`#${graph} .js-plotly-plot`);
    setTables(plot?._fullData ? chartTables(plot) : []);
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
      onClick: open,
    }),
    tables &&
      h(
        Sheet,
        { title: "The chart as a table", onClose: () => setTables(null) },
        tables.map((table, key) => h(Numbers, { key, ...table })),
        h(
          "p",
          { className: "hint" },
          tables.length ? "Long curves are listed at intervals." : "The chart is empty.",
        ),
      ),
  );
}
