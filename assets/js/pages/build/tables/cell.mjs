// The box in one cell: a text box, a tick or a select.

import { showParameterAs } from "../requests.mjs";
import { leaveCell, writeCell } from "./actions.mjs";
import { cellId } from "./ids.mjs";

/** @import { CellPlace, Level, Row } from "../types.d.ts" */
/** @import { Choice, Column } from "./columns.mjs" */

/**
 * @typedef {object} CellProps None of these is a new object at each drawing, so memo can compare.
 * @property {CellPlace["table"]} table
 * @property {number} row
 * @property {Column} column
 * @property {Row["cells"][string] | undefined} value
 * @property {string} [title] Its name for a screen reader, if no label is around it.
 * @property {string} [placeholder]
 * @property {string} [compartments] For the end of a flow: the compartments' names, one a line.
 * @property {Level} [level] The level of the first remark on it.
 * @property {string} [remarkId] The id of that remark's message.
 * @property {string} [unitId] The id of the unit beside it.
 */
/** @typedef {React.HTMLAttributes<HTMLElement>} Attributes */

const h = React.createElement;

/**
 * Gives the attributes that every kind of box has.
 * @param {CellProps} props
 * @returns {Attributes}
 */
function attributesOf({ table, row, column, title, level, remarkId, unitId }) {
  return {
    id: cellId({ table, row, column: column.key }),
    className: [column.isCode && "code", level].filter(Boolean).join(" ") || undefined,
    "aria-label": title,
    "aria-describedby": [unitId, remarkId].filter(Boolean).join(" ") || undefined,
    "aria-invalid": level === "error" || undefined,
  };
}

/**
 * A select. A value that is not among the choices is listed too, so that a mistake can be seen.
 * @param {{attributes: Attributes, choices: Choice[], value: string,
 *   onChoose: (value: string) => void}} props
 */
function ChoiceBox({ attributes, choices, value, onChoose }) {
  const isListed = choices.some(([key]) => key === value);
  const listed = isListed ? choices : [...choices, [value, value]];
  const options = listed.map(([key, label]) => h("option", { key, value: key }, label));
  /** @param {React.ChangeEvent<HTMLSelectElement>} event */
  const onChange = ({ target }) => onChoose(target.value);
  return h("select", { ...attributes, value, onChange }, options);
}

/**
 * A parameter's "Shown as". A new choice is on screen while the server converts the row's numbers.
 * @param {{attributes: Attributes, choices: Choice[], value: string, row: number}} props
 */
function ShownAsBox({ attributes, choices, value, row }) {
  const [pending, setPending] = React.useState(/** @type {string | undefined} */ (undefined));
  /** @param {string} show */
  async function onChoose(show) {
    setPending(show);
    await showParameterAs(row, show);
    setPending((latest) => (latest === show ? undefined : latest));
  }
  // A file may spell out "value", which is the same as leaving it out.
  const stored = value === "value" ? "" : value;
  return h(ChoiceBox, { attributes, choices, value: pending ?? stored, onChoose });
}

/**
 * Gives the choices of a cell, or nothing if it is not a select.
 * @param {CellProps} props
 * @returns {Choice[] | undefined}
 */
function choicesOf({ column, compartments = "" }) {
  if (!column.outside) return column.choices;
  /** @type {Choice[]} */
  const named = compartments
    .split("\n")
    .filter(Boolean)
    .map((name) => [name, name]);
  return [["", column.outside], ...named];
}

/**
 * Draws the kind of box that the cell's column has.
 * @param {CellProps} props
 */
function CellBox(props) {
  const { table, row, column, placeholder } = props;
  const cell = { table, row, column: column.key };
  const attributes = attributesOf(props);
  const choices = choicesOf(props);
  const value = String(props.value ?? "");
  if (choices && column.key === "show") return h(ShownAsBox, { attributes, choices, value, row });
  if (choices) {
    return h(ChoiceBox, { attributes, choices, value, onChoose: (key) => writeCell(cell, key) });
  }
  /** @param {React.ChangeEvent<HTMLInputElement>} event */
  const onChange = ({ target }) => writeCell(cell, column.isTick ? target.checked : target.value);
  if (column.isTick) {
    return h("input", { ...attributes, type: "checkbox", checked: Boolean(props.value), onChange });
  }
  return h("input", {
    ...attributes,
    type: "text",
    value,
    placeholder,
    spellCheck: false,
    autoCapitalize: "off",
    autoComplete: "off",
    onChange,
    onBlur: () => leaveCell(cell, value),
  });
}

// Memoised, since a model at the limits has some 2,000 cells.
export const Cell = React.memo(CellBox);
