// Reading and changing rows. Each change gives new tables, and leaves the old ones for Undo.

import { EQUATION_COLUMN, NUMBER_COLUMNS, SHOWN_UNITS, TABLES } from "./columns.mjs";

/** @import { CellPlace, Row, TableName, Tables } from "../types.d.ts" */

/**
 * Gives a cell as text. It is empty if the row has no such cell.
 * @param {Row} row
 * @param {string} column
 */
export const textOf = (row, column) => String(row.cells[column] ?? "");

/** @param {Row} row */
export const nameOf = (row) => textOf(row, "name").trim();

/**
 * Gives the row with some cells replaced.
 * @param {Row} row
 * @param {Row["cells"]} cells
 * @returns {Row}
 */
export const withCells = (row, cells) => ({ ...row, cells: { ...row.cells, ...cells } });

/**
 * Gives a parameter's row after typing a number. One with no unit beside it is noted in `typed`,
 * because a choice of "Shown as" then names its unit and does not convert it.
 * @param {Row} row
 * @param {string} column
 * @param {Row["cells"][string]} value
 * @returns {Row}
 */
function withNumber({ entered, typed = [], ...row }, column, value) {
  const hasUnit = Boolean(SHOWN_UNITS[textOf(row, "show")]);
  const typedBefore = entered ? [] : typed;
  const withoutUnit = hasUnit ? [] : [...new Set([...typedBefore, column])];
  return { ...withCells(row, { [column]: value }), typed: withoutUnit };
}

/**
 * Gives a parameter's row without the numbers that were entered before a conversion.
 * @param {Row} row
 * @returns {Row}
 */
const asOnScreen = ({ entered, ...row }) => (entered ? { ...row, typed: [] } : row);

/**
 * Gives the tables with a new value in one cell.
 * @param {Tables} tables
 * @param {CellPlace} cell
 * @param {Row["cells"][string]} value
 * @returns {Tables}
 */
export function withCell(tables, { table, row, column }, value) {
  if (table === "about") {
    // Under another time unit, the numbers on screen are the ones that count.
    const parameters =
      column === "time_unit" ? tables.parameters.map(asOnScreen) : tables.parameters;
    return { ...tables, about: withCells(tables.about, { [column]: value }), parameters };
  }
  const old = tables[table][row];
  const isNumber = table === "parameters" && NUMBER_COLUMNS.includes(column);
  const changed = isNumber ? withNumber(old, column, value) : withCells(old, { [column]: value });
  return { ...tables, [table]: tables[table].with(row, changed) };
}

/**
 * Gives the tables with an empty row at the end of one of them.
 * @param {Tables} tables
 * @param {TableName} table
 * @returns {Tables}
 */
export function withNewRow(tables, table) {
  const { columns } = TABLES[table];
  const all = table === "compartments" ? [...columns, EQUATION_COLUMN] : columns;
  const cells = Object.fromEntries(all.map(({ key, isTick }) => [key, isTick ? false : ""]));
  return { ...tables, [table]: [...tables[table], { cells }] };
}

/**
 * Gives the tables without a row. A compartment takes its flows along, unless another has its name.
 * @param {Tables} tables
 * @param {TableName} table
 * @param {number} index
 * @returns {Tables}
 */
export function withoutRow(tables, table, index) {
  const name = nameOf(tables[table][index]);
  const rows = tables[table].toSpliced(index, 1);
  if (table !== "compartments" || !name || rows.some((row) => nameOf(row) === name)) {
    return { ...tables, [table]: rows };
  }
  const flows = tables.flows.filter(({ cells }) => cells.from !== name && cells.to !== name);
  return { ...tables, compartments: rows, flows };
}

/**
 * Gives the model's ready-made measures that still have the rows that they need.
 * @param {Tables} tables
 */
export function usableMeasures({ measures = [], compartments, parameters }) {
  // Measures name rows as the text did, before any renaming.
  const names = [...compartments, ...parameters].map((row) => row.origin ?? nameOf(row));
  return measures.filter(({ needs }) =>
    needs.every((list) => list.some((name) => names.includes(name))),
  );
}
