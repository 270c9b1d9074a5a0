// The ids of the elements by which a cell and its remark find each other.

/** @import { Target } from "../types.d.ts" */

/**
 * Gives the id of a cell's box. For a whole table, it is that of the button that adds a row.
 * @param {Target} target
 */
export function cellId({ table, row, column }) {
  return ["cell", table, row, column]
    .filter((part) => part !== undefined && part !== null)
    .join("-");
}

/**
 * Gives the id of a remark's message.
 * @param {number} index Its position in the list of remarks.
 */
export const remarkId = (index) => `remark-${index}`;
