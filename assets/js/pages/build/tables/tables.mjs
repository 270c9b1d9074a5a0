// The draft as tables. Python's pages/build/writing.py makes a model file of their cells.

import { useValue } from "../../../core/store.mjs";
import { addRow, removeRow } from "./actions.mjs";
import { Cell } from "./cell.mjs";
import {
  ABOUT_COLUMNS,
  EQUATION_COLUMN,
  NUMBER_COLUMNS,
  SHOWN_UNITS,
  TABLES,
  syntaxHint,
} from "./columns.mjs";
import { cellId, remarkId } from "./ids.mjs";
import { nameOf, textOf } from "./rows.mjs";

/** @import { CellPlace, Level, Remark, Row, TableName, Tables } from "../types.d.ts" */
/** @import { CellProps } from "./cell.mjs" */
/** @import { Column } from "./columns.mjs" */
/** @typedef {Map<string, {level: Level, remarkId: string}>} Marks By the id of a cell. */
/** @typedef {{tables: Tables, marks: Marks}} SectionProps */

const h = React.createElement;
// As in models/parts.py.
const UNIT_OF_PEOPLE = /^\s*(people|persons?|humans|individuals)?\s*$/i;
const ENDS_IN_UNIT = /[\p{L}%]\s*$/u;

/**
 * Finds the first remark on each cell.
 * @param {Remark[]} remarks
 */
function marksOf(remarks) {
  /** @type {Marks} */
  const marks = new Map();
  remarks.forEach(({ cell, level }, index) => {
    if (cell && !marks.has(cellId(cell)))
      marks.set(cellId(cell), { level, remarkId: remarkId(index) });
  });
  return marks;
}

/**
 * Gives the props that a cell has in any section.
 * @param {SectionProps} section
 * @param {CellPlace["table"]} table
 * @param {number} row
 * @param {Column} column
 * @returns {CellProps}
 */
function cellProps({ tables, marks }, table, row, column) {
  const { cells } = table === "about" ? tables.about : tables[table][row];
  const mark = marks.get(cellId({ table, row, column: column.key }));
  return { table, row, column, value: cells[column.key], placeholder: column.placeholder, ...mark };
}

/**
 * Gives the unit to write beside a parameter's number. A plain value has the one in its text.
 * @param {Row} row
 * @param {string} column
 */
function unitBeside(row, column) {
  const unit = SHOWN_UNITS[textOf(row, "show")];
  if (!unit) return column === "default" ? textOf(row, "unit") : "";
  // A unit that is typed, as in "2 weeks", replaces the cell's own.
  return ENDS_IN_UNIT.test(textOf(row, column)) ? "" : unit;
}

/**
 * Draws a cell with a unit beside it.
 * @param {CellProps} props
 * @param {string} unit
 */
function measuredCell(props, unit) {
  const id = cellId({ table: props.table, row: props.row, column: props.column.key });
  const unitId = unit ? `${id}-unit` : undefined;
  return h(
    "div",
    { className: "measured" },
    h(Cell, { ...props, unitId }),
    unit && h("span", { id: unitId, title: unit }, unit),
  );
}

/**
 * Finds the compartment that holds everyone whom day 0 does not place.
 * @param {Row[]} compartments
 */
function remainderOf(compartments) {
  const people = compartments.filter((row) => UNIT_OF_PEOPLE.test(textOf(row, "unit")));
  return people.find((row) => nameOf(row) === "S") ?? people[0];
}

/**
 * One row of a table, with its Remove button.
 * @param {SectionProps & {table: TableName, index: number, isRemainder: boolean,
 *   compartments: string}} props
 */
function TableRow({ table, index, isRemainder, compartments, ...section }) {
  const { noun, columns } = TABLES[table];
  const row = section.tables[table][index];
  const cells = columns.map((column) => {
    const { key, title } = column;
    const props = cellProps(section, table, index, column);
    props.title = `${noun} ${index + 1}: ${title}`;
    if (column.outside) props.compartments = compartments;
    if (key === "initial" && isRemainder) props.placeholder = "the rest";
    const box = NUMBER_COLUMNS.includes(key)
      ? measuredCell(props, unitBeside(row, key))
      : h(Cell, props);
    return h("td", { key, className: key, "data-title": title }, box);
  });
  const remove = {
    className: "icon",
    "aria-label": `Remove ${noun.toLowerCase()} ${index + 1}`,
    onClick: () => removeRow(table, index),
  };
  return h("tr", null, cells, h("td", { className: "remove" }, h("button", remove, "×")));
}

/**
 * Draws the row of headings.
 * @param {Column[]} columns
 */
function tableHead(columns) {
  const headings = columns.map(({ key, title }) =>
    h("th", { key, scope: "col", className: key }, title),
  );
  return h("thead", null, h("tr", null, headings, h("td", { className: "remove" })));
}

/**
 * One table, with its title, its hint and its Add button.
 * @param {SectionProps & {table: TableName}} props
 */
function TableSection(props) {
  const { tables, table } = props;
  const { title, noun, hint, columns } = TABLES[table];
  const remainder = remainderOf(tables.compartments);
  const compartments = [...new Set(tables.compartments.map(nameOf))].join("\n");
  const rows = tables[table].map((row, index) =>
    h(TableRow, { ...props, key: index, index, isRemainder: row === remainder, compartments }),
  );
  const add = { id: cellId({ table }), className: "link", onClick: () => addRow(table) };
  return h(
    "section",
    { className: "rows", "data-table": table },
    h("h2", null, title),
    h("p", { className: "hint" }, hint(textOf(tables.about, "time_unit"))),
    rows.length > 0 &&
      h("table", { "aria-label": title }, tableHead(columns), h("tbody", null, rows)),
    h("button", add, `+ Add a ${noun.toLowerCase()}`),
  );
}

/**
 * The compartments' equations, for a text that has them in place of flows.
 * @param {SectionProps} props
 */
function EquationsSection(props) {
  const timeUnit = textOf(props.tables.about, "time_unit");
  const lines = props.tables.compartments.map((row, index) =>
    h(
      "label",
      { key: index },
      h("span", { className: "code" }, `d${nameOf(row)}/dt =`),
      h(Cell, cellProps(props, "compartments", index, EQUATION_COLUMN)),
    ),
  );
  return h(
    "section",
    { className: "rows", "data-table": "equations" },
    h("h2", null, "Equations"),
    h("p", { className: "hint" }, `Each is a change per ${timeUnit}. ${syntaxHint(timeUnit)}`),
    h("div", { className: "equation-rows" }, lines),
  );
}

/**
 * The model's name, population, days and time unit.
 * @param {SectionProps} props
 */
function AboutSection(props) {
  const fields = ABOUT_COLUMNS.map((column) =>
    h("label", { key: column.key }, column.title, h(Cell, cellProps(props, "about", 0, column))),
  );
  return h("div", { className: "about" }, fields);
}

/**
 * All the tables of a draft.
 * @param {{tables: Tables}} props
 */
export function DraftTables({ tables }) {
  const section = { tables, marks: marksOf(useValue(["live", "remarks"]) ?? []) };
  const showsFlows = !tables.has_equations || tables.flows.length > 0;
  return h(
    "div",
    { className: "tables" },
    h(AboutSection, section),
    h(TableSection, { ...section, table: "compartments" }),
    h(TableSection, { ...section, table: "parameters" }),
    tables.has_equations && h(EquationsSection, section),
    showsFlows && h(TableSection, { ...section, table: "flows" }),
    h(TableSection, { ...section, table: "derived" }),
  );
}
