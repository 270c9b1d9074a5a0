// Renames a row, and carries its new name into every formula and flow as it is typed.
//
// On the way from S to I2 a name passes through nothing and through I, and neither may be carried.
// Until it can be, the draft's `formerNames` holds what the formulas still call the row.

import { nameOf, textOf, withCell, withCells } from "./rows.mjs";

/** @import { TableName, Tables } from "../types.d.ts" */
/** @typedef {{tables: Tables, formerNames: Record<string, string>}} Naming */

const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;
// Numbers are matched too, so that the e in 1e-3 is not taken for a name.
const TOKEN = /(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[\p{L}_][\p{L}\p{N}_]*/gu;
// A name before a bracket is a function, so a parameter may be called step or mod as well.
const FUNCTION_CALL = /^(exp|log|ln|sqrt|sin|cos|tanh|abs|floor|step|mod|min|max)\s*\(/;
const BUILT_IN_NAMES = ["N", "t"];
/** @type {TableName[]} */
const NAMED_TABLES = ["compartments", "parameters", "derived"];
/** @type {[TableName, string[]][]} */
const COLUMNS_THAT_USE_NAMES = [
  ["flows", ["from", "to", "rate"]],
  ["derived", ["formula"]],
  ["compartments", ["equation"]],
];

/**
 * Gives a row's key in `formerNames`. The tab's storage keeps these.
 * @param {string} table
 * @param {number} row
 */
export const rowKey = (table, row) => `${table} ${row}`;

/**
 * Lists the names and numbers in all formulas and flows.
 * @param {Tables} tables
 * @returns {string[]}
 */
function usedTokens(tables) {
  const texts = COLUMNS_THAT_USE_NAMES.flatMap(([table, columns]) =>
    tables[table].flatMap((row) => columns.map((column) => textOf(row, column))),
  );
  return texts.join(" ").match(TOKEN) ?? [];
}

/**
 * Gives the tables with one name in place of another in all formulas and flows.
 * @param {Tables} tables
 * @param {string} oldName
 * @param {string} newName
 */
function withNameReplaced(tables, oldName, newName) {
  /** @param {string} text */
  const replaced = (text) =>
    text.replace(TOKEN, (token, at) =>
      token === oldName && !FUNCTION_CALL.test(text.slice(at)) ? newName : token,
    );
  const result = { ...tables };
  for (const [table, columns] of COLUMNS_THAT_USE_NAMES) {
    result[table] = tables[table].map((row) => {
      const cells = columns.map((column) => [column, replaced(textOf(row, column))]);
      return withCells(row, Object.fromEntries(cells));
    });
  }
  return result;
}

/**
 * Gives the tables and the former names after typing in a row's name.
 * @param {Naming} naming
 * @param {{table: TableName, row: number}} place
 * @param {string} typed
 * @param {{isFinal?: boolean}} [when] It is final when the user leaves the box. Only then may the
 *   row take a name that the formulas use already.
 * @returns {Naming}
 */
export function renamed({ tables, formerNames }, { table, row }, typed, { isFinal = false } = {}) {
  const key = rowKey(table, row);
  const own = tables[table][row];
  const { [key]: oldName = nameOf(own), ...othersFormerNames } = formerNames;
  const newName = typed.trim();
  const others = NAMED_TABLES.flatMap((each) => tables[each]).filter((each) => each !== own);
  const taken = [...BUILT_IN_NAMES, ...others.map(nameOf), ...Object.values(othersFormerNames)];
  const wouldMerge = !isFinal && usedTokens(tables).includes(newName);
  const isFree = NAME.test(newName) && !taken.includes(newName) && !wouldMerge;
  const withTyped = withCell(tables, { table, row, column: "name" }, typed);

  if (!isFree && newName !== oldName) {
    return { tables: withTyped, formerNames: { ...othersFormerNames, [key]: oldName } };
  }
  // If another row has the old name too, the formulas keep it for that one.
  const isCarried = isFree && !taken.includes(oldName);
  return {
    tables: isCarried ? withNameReplaced(withTyped, oldName, newName) : withTyped,
    formerNames: othersFormerNames,
  };
}

/**
 * Gives the former names after a row is removed. The rows below it move up, and their keys too.
 * @param {Naming["formerNames"]} formerNames
 * @param {TableName} table
 * @param {number} removed
 */
export function formerNamesWithout(formerNames, table, removed) {
  /** @type {Naming["formerNames"]} */
  const kept = {};
  for (const [key, name] of Object.entries(formerNames)) {
    const [itsTable, itsRow] = key.split(" ");
    const row = Number(itsRow);
    if (itsTable !== table || row < removed) kept[key] = name;
    else if (row > removed) kept[rowKey(table, row - 1)] = name;
  }
  return kept;
}
