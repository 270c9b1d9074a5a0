// Shows which columns were taken, over the first rows of the file.

import { useValue } from "../../core/store.mjs";
import { masked } from "./masking.mjs";

/** @import { FirstRows } from "./state.d.ts" */

const h = React.createElement;

/** The panel with the file's first rows. */
export function FitFirstRows() {
  const { rows: table, taken = [], isLineList } = useValue(["live", "data"]) ?? {};
  const token = useValue(["fit", "source"])?.token;
  // Consent to show the cells holds for one file only.
  const [shownFor, showFor] = React.useState(/** @type {string | undefined} */ (undefined));
  if (!table) return null;
  const isMasked = isLineList && (!token || shownFor !== token);
  const toggle = h(
    "button",
    { className: "link", onClick: () => showFor(isMasked ? (token ?? undefined) : undefined) },
    isMasked ? "Show the columns that are not used" : "Hide the columns that are not used",
  );
  const items = taken.map(({ label, source }, index) =>
    h("li", { key: index }, h("b", null, `${label}:`), " ", h("bdi", null, source)),
  );
  return h(
    "section",
    { className: "first-rows" },
    h("header", null, h("h2", null, "First rows"), h("span", null, table.extent)),
    items.length > 0 && h("ul", { "aria-label": "What was taken" }, items),
    h(RowsTable, isMasked ? masked(table) : table),
    isLineList && h("footer", null, toggle),
  );
}

/** @param {FirstRows} props */
function RowsTable({ columns, rows }) {
  /** @param {number} index */
  const classOf = (index) => (columns[index].mark ? "taken" : undefined);
  const marks = columns.map(({ number, mark }, index) =>
    mark
      ? h("th", { key: number, scope: "col", className: classOf(index) }, mark)
      : h("td", { key: number }),
  );
  const body = rows.map(({ line, cells, is_heading }) =>
    h(
      "tr",
      { key: line, className: is_heading ? "headings" : undefined },
      h("th", { scope: "row" }, line),
      cells.map((cell, index) =>
        h("td", { key: index, className: classOf(index) }, h("bdi", null, cell)),
      ),
    ),
  );
  return h(
    "div",
    { role: "region", "aria-label": "First rows of the file", tabIndex: 0 },
    h(
      "table",
      null,
      h("thead", null, h("tr", null, h("th", { scope: "col" }, "Line"), marks)),
      h("tbody", null, body),
    ),
  );
}
