// Text and tables that follow the state.

import { useValue } from "../core/store.mjs";
import { Glossed } from "./glossed.mjs";

/** @import { Path } from "../core/state.d.ts" */

/**
 * @typedef {object} TableRow
 * @property {string[][]} cells Each has its text, and may have a line of small print.
 * @property {string} [colour] The colour of a dot before the first cell.
 */
/** @typedef {{columns: string[], rows: TableRow[]}} TableData As in components/table.py. */

const h = React.createElement;

/**
 * Shows the text at a path in the state.
 * @param {object} props
 * @param {Path} props.path
 * @param {string} [props.otherwise] Shown while there is no text.
 * @param {boolean} [props.glossed] Marks the glossary's terms.
 * @param {string} [props.id]
 * @param {string} [props.className]
 * @param {string} [props.role]
 */
export function Text({ path, otherwise = "", id, className, role, glossed }) {
  /** @type {string | undefined} */
  const stored = useValue(path);
  const text = stored ?? otherwise;
  return h("div", { id, className, role }, glossed ? h(Glossed, { text }) : text);
}

/**
 * Shows a label and its symbol. "β_I" is drawn as β with a subscript.
 * @param {{label: string, symbol?: string | null}} props
 */
export function Name({ label, symbol }) {
  const [letter, ...index] = (symbol ?? "").split("_");
  const subscript = index.length > 0 && h("sub", null, index.join(""));
  const italic = symbol && symbol !== label && h("i", null, " ", letter, subscript);
  return h("span", { className: "name" }, label, italic);
}

/**
 * Shows the table at a path in the state. `label` names it for a screen reader.
 * @param {{id?: string, path: Path, label: string}} props
 */
export function Table({ id, path, label }) {
  /** @type {TableData | undefined} */
  const table = useValue(path);
  if (!table) return null;
  const headings = table.columns.map((text, key) =>
    h("th", { key, scope: "col" }, h(Glossed, { text })),
  );
  const head = h("thead", null, h("tr", null, headings));
  const body = h("tbody", null, table.rows.map(tableRow));
  const scroller = { id, className: "table", tabIndex: 0, role: "region", "aria-label": label };
  return h("div", scroller, h("table", null, head, body));
}

/**
 * Draws one row, whose first cell is its heading.
 * @param {TableRow} row
 * @param {number} rowIndex
 */
function tableRow({ cells, colour }, rowIndex) {
  const dot = colour && h("span", { className: "swatch", style: { background: colour } });
  const drawn = cells.map(([text, smallPrint], key) => {
    const small = smallPrint && h("small", null, smallPrint);
    if (key === 0) return h("th", { key, scope: "row" }, dot, text, small);
    return h("td", { key }, text, small);
  });
  return h("tr", { key: rowIndex }, drawn);
}
