// What the user does in the tables: write in a cell, add a row and remove one.

import { get, notify } from "../../../core/store.mjs";
import { editDraft } from "../history.mjs";
import { TABLES } from "./columns.mjs";
import { cellId } from "./ids.mjs";
import { formerNamesWithout, renamed, rowKey } from "./renaming.mjs";
import { nameOf, usableMeasures, withCell, withNewRow, withoutRow } from "./rows.mjs";

/** @import { CellPlace, Row, TableName, Tables } from "../types.d.ts" */

const formerNames = () => get(["draft", "formerNames"]) ?? {};

/**
 * Writes what the user typed, ticked or chose. Changes to one cell are undone together.
 * @param {CellPlace} cell
 * @param {Row["cells"][string]} value
 * @param {{isFinal?: boolean}} [when] For a name: whether the user has left its box.
 */
export function writeCell(cell, value, when) {
  const tables = get(["draft", "tables"]);
  if (!tables) return;
  const { table, row, column } = cell;
  const changes =
    column === "name" && table !== "about"
      ? renamed({ tables, formerNames: formerNames() }, { table, row }, String(value), when)
      : { tables: withCell(tables, cell, value) };
  editDraft(changes, cellId(cell));
}

/**
 * Ends the typing in a cell. A name that the formulas have not followed yet gets another try.
 * @param {CellPlace} cell
 * @param {string} value
 */
export function leaveCell(cell, value) {
  const isWaiting = cell.column === "name" && rowKey(cell.table, cell.row) in formerNames();
  if (isWaiting) writeCell(cell, value, { isFinal: true });
}

/**
 * Writes in a row's cell as a step of its own, for a repair. The row may be gone by now.
 * @param {CellPlace} cell
 * @param {string} value
 */
export function replaceCell(cell, value) {
  const tables = get(["draft", "tables"]);
  if (cell.table === "about" || !tables?.[cell.table][cell.row]) return;
  editDraft({ tables: withCell(tables, cell, value) });
}

/**
 * Adds an empty row, and moves the focus to its first cell.
 * @param {TableName} table
 */
export function addRow(table) {
  const tables = get(["draft", "tables"]);
  if (!tables) return;
  // The row must be drawn before it can take the focus.
  ReactDOM.flushSync(() => editDraft({ tables: withNewRow(tables, table) }));
  const first = { table, row: tables[table].length, column: TABLES[table].columns[0].key };
  document.getElementById(cellId(first))?.focus();
}

/**
 * Lists, in words, what went with a removed row.
 * @param {Row} row
 * @param {Tables} before
 * @param {Tables} after
 */
function lostWith(row, before, after) {
  const lost = row.cells.equation ? ["its equation"] : [];
  const flows = before.flows.length - after.flows.length;
  if (flows > 0) lost.push(flows > 1 ? `its ${flows} flows` : "its flow");
  const kept = usableMeasures(after);
  const measures = usableMeasures(before).filter((measure) => !kept.includes(measure));
  if (measures.length > 0) {
    const names = new Intl.ListFormat("en-GB").format(measures.map(({ name }) => `“${name}”`));
    lost.push(measures.length > 1 ? `the measures ${names}` : `the measure ${names}`);
  }
  return lost;
}

/**
 * Removes a row, says what else went with it, and moves the focus to the table's Add button.
 * @param {TableName} table
 * @param {number} index
 */
export function removeRow(table, index) {
  const before = get(["draft", "tables"]);
  if (!before) return;
  const row = before[table][index];
  const tables = withoutRow(before, table, index);
  const lost = table === "flows" ? [] : lostWith(row, before, tables);
  if (lost.length > 0) {
    const name = nameOf(row) || "The row";
    notify(`${name} is removed, and with it ${lost.join(" and ")}. Undo brings them back.`);
  }
  editDraft({ tables, formerNames: formerNamesWithout(formerNames(), table, index) });
  document.getElementById(cellId({ table }))?.focus();
}
