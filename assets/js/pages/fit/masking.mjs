// Keeps patients' names and other details off the screen.

/** @import { FirstRows } from "./state.d.ts" */

const MASK = "•••";

/**
 * Hides each cell under the headings, except in the columns that were taken.
 * @param {FirstRows} table
 * @returns {FirstRows}
 */
export function masked(table) {
  /** @type {(cell: string, index: number) => string} */
  const hide = (cell, index) => (table.columns[index].mark ? cell : MASK);
  const rows = table.rows.map((row) =>
    row.is_heading ? row : { ...row, cells: row.cells.map(hide) },
  );
  return { ...table, rows };
}
