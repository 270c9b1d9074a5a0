// The ranges over which parameters are varied: two boxes each, in the slider's units.

import { parentOf, set, useValue } from "../../core/store.mjs";
import { NumberField } from "../../ui/field.mjs";
import { Name } from "../../ui/readouts.mjs";

/** @import { Path } from "../../core/state.d.ts" */
/**
 * @typedef {object} RangeField One parameter, as parameter_ranges.py describes it.
 * @property {string} name
 * @property {string} label
 * @property {string} symbol
 * @property {string} unit
 * @property {string} show
 * @property {[number | null, number | null]} limits
 * @property {Path} path Where its `RangeChoice` is stored.
 * @property {[number, number]} defaultEnds Shown until the first live answer arrives.
 */
/**
 * @typedef {object} RangeChoice What the user has set for one parameter.
 * @property {number} [low]
 * @property {number} [high]
 * @property {boolean} [varied]
 */

const h = React.createElement;

/**
 * Shows the range of whichever parameter is named at a path.
 * @param {{path: Path, fallback: string, fields: RangeField[]}} props
 */
export function ChosenRange({ path, fallback, fields }) {
  const chosen = useValue(path);
  const field =
    fields.find(({ name }) => name === chosen) ?? fields.find(({ name }) => name === fallback);
  return field ? h(Ends, { key: field.name, field }) : null;
}

/**
 * Lists the ranges of the varied parameters, and offers to add any other.
 * @param {object} props
 * @param {RangeField[]} props.fields
 * @param {string[]} props.variedAtFirst The names that are varied unless the user removes them.
 */
export function RangeList({ fields, variedAtFirst }) {
  /** @type {Record<string, RangeChoice | undefined> | undefined} */
  const choices = useValue(parentOf(fields[0].path));
  const varied = fields.filter(({ name, path }) => {
    const choiceKey = path[path.length - 1];
    return choices?.[choiceKey]?.varied ?? variedAtFirst.includes(name);
  });
  const others = fields.filter((field) => !varied.includes(field));
  return h(
    "div",
    { className: "panel parameter-ranges" },
    varied.map(rangeRow),
    others.length > 0 && addingSelect(others),
  );
}

/**
 * @param {RangeField} field
 * @param {boolean} isVaried
 */
const setVaried = (field, isVaried) => set([...field.path, "varied"], isVaried);

/**
 * A parameter's name, its range, and a button that stops varying it.
 * @param {RangeField} field
 */
function rangeRow(field) {
  const onClick = () => setVaried(field, false);
  return h(
    "div",
    { key: field.name, className: "parameter-range" },
    h(Name, { label: field.label, symbol: field.symbol }),
    h(Ends, { field }),
    h("button", { className: "icon", "aria-label": `Remove ${field.label}`, onClick }, "×"),
  );
}

/**
 * A list from which to pick one more parameter to vary.
 * @param {RangeField[]} fields
 */
function addingSelect(fields) {
  /** @param {React.ChangeEvent<HTMLSelectElement>} event */
  function onChange({ target }) {
    const field = fields.find(({ name }) => name === target.value);
    if (field) setVaried(field, true);
  }
  return h(
    "select",
    { value: "", "aria-label": "Add a parameter", onChange },
    h("option", { value: "", disabled: true }, "Add a parameter…"),
    fields.map(({ name, label }) => h("option", { key: name, value: name }, label)),
  );
}

/**
 * The two boxes of a range. An end that is not typed follows the slider, by way of the live answer.
 * @param {{field: RangeField}} props
 */
function Ends({ field }) {
  /** @type {RangeChoice | undefined} */
  const typed = useValue(field.path);
  const [low, high] = useValue(["live", "defaultEnds", field.name]) ?? field.defaultEnds;
  /**
   * @param {"low" | "high"} end
   * @param {string} word
   * @param {number} defaultValue
   */
  const box = (end, word, defaultValue) =>
    h(NumberField, {
      label: `${field.label}, ${word}`,
      show: field.show,
      unit: field.unit,
      limits: field.limits,
      optional: true,
      value: typed?.[end] ?? defaultValue,
      changed: typed?.[end] !== undefined,
      /** @param {number | undefined} value */
      onValue: (value) => set([...field.path, end], value),
    });
  return h(
    "div",
    { className: "ends" },
    box("low", "from", low),
    h("span", null, "to"),
    box("high", "to", high),
  );
}
