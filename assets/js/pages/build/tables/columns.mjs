// What each table is called, and which columns it has.

/** @import { TableName } from "../types.d.ts" */

/** @typedef {[value: string, label: string]} Choice */
/**
 * @typedef {object} Column
 * @property {string} key The key of its cells in a row.
 * @property {string} title
 * @property {string} [placeholder]
 * @property {boolean} [isCode] Whether it holds names or formulas, which have their own typeface.
 * @property {boolean} [isTick]
 * @property {Choice[]} [choices] Makes it a select.
 * @property {string} [outside] Makes it a choice of a compartment, with this label for none.
 */
/**
 * @typedef {object} TableDescription
 * @property {string} title
 * @property {string} noun What one row is called.
 * @property {(timeUnit: string) => string} hint
 * @property {Column[]} columns
 */

export const TIME_UNITS = ["day", "week", "month", "year"];

/** A parameter's columns that hold a number in the unit that it is shown in. */
export const NUMBER_COLUMNS = ["default", "low", "high"];

/**
 * The unit of those numbers, by the parameter's "Shown as". A plain value has none.
 * @type {Record<string, string | undefined>}
 */
export const SHOWN_UNITS = { days: "days", years: "years", percent: "%" };

/** @type {Record<string, string | undefined>} */
const RATE_EXAMPLES = {
  day: "1/7 for something that takes a week",
  week: "1/2 for something that takes two weeks",
  month: "1/3 for something that takes three months",
  year: "52 for something that takes a week",
};

/**
 * Says what a formula may hold.
 * @param {string} timeUnit
 */
export const syntaxHint = (timeUnit) =>
  `N is the population and t the time in ${timeUnit}s. You can use + - * / ^, brackets, pi, ` +
  "exp, log, sqrt, sin, cos, tanh, abs, floor, min, max, mod(x, y) and step(x).";

/** @param {string} placeholder An example of a name. */
const nameColumn = (placeholder) => ({ key: "name", title: "Name", placeholder, isCode: true });
const LABEL_COLUMN = { key: "label", title: "In words" };

/** @type {Record<TableName, TableDescription>} */
export const TABLES = {
  compartments: {
    title: "Compartments",
    noun: "Compartment",
    hint: () =>
      "The infected carry the infection, which R₀ follows. Those who count as ill give the " +
      "reported peak. Give a unit to what is not people, such as mosquitoes.",
    columns: [
      nameColumn("Q"),
      LABEL_COLUMN,
      { key: "unit", title: "Unit", placeholder: "people" },
      { key: "initial", title: "On day 0", placeholder: "0" },
      { key: "infected", title: "Infected", isTick: true },
      { key: "prevalence", title: "Counts as ill", isTick: true },
    ],
  },
  parameters: {
    title: "Parameters",
    noun: "Parameter",
    hint: (timeUnit) =>
      `Rates are per ${timeUnit}: write ${RATE_EXAMPLES[timeUnit] ?? "a number"}. ` +
      "Shown as Days, Years or Percent, a number is typed in that unit. " +
      "Slider ends may be left blank.",
    columns: [
      nameColumn("kappa"),
      LABEL_COLUMN,
      { key: "default", title: "Value", isCode: true },
      { key: "low", title: "Slider from", placeholder: "auto", isCode: true },
      { key: "high", title: "Slider to", placeholder: "auto", isCode: true },
      {
        key: "show",
        title: "Shown as",
        choices: [
          ["", "Value"],
          ["days", "Days"],
          ["years", "Years"],
          ["percent", "Percent"],
        ],
      },
    ],
  },
  flows: {
    title: "Flows",
    noun: "Flow",
    hint: (timeUnit) =>
      `A rate is people a ${timeUnit}, such as gamma * I. ${syntaxHint(timeUnit)}`,
    columns: [
      { key: "from", title: "From", outside: "(birth)" },
      { key: "to", title: "To", outside: "(leaves)" },
      { key: "rate", title: "Rate", isCode: true },
      {
        key: "kind",
        title: "Kind",
        choices: [
          ["", "Other"],
          ["infection", "Infection"],
          ["death", "Disease death"],
        ],
      },
      LABEL_COLUMN,
    ],
  },
  derived: {
    title: "Derived quantities",
    noun: "Quantity",
    hint: () =>
      "A name for part of a rate, such as a force of infection. Each may use those above it.",
    columns: [
      nameColumn("force"),
      LABEL_COLUMN,
      { key: "formula", title: "Formula", isCode: true },
    ],
  },
};

/**
 * A compartment's equation. It is a cell of its row, but is shown in a section of its own.
 * @type {Column}
 */
export const EQUATION_COLUMN = { key: "equation", title: "Equation", isCode: true };

/**
 * The fields above the tables.
 * @type {Column[]}
 */
export const ABOUT_COLUMNS = [
  { key: "name", title: "Model name" },
  { key: "population", title: "Population", placeholder: "1000000" },
  { key: "days", title: "Days", placeholder: "365" },
  { key: "time_unit", title: "Rates are per", choices: TIME_UNITS.map((unit) => [unit, unit]) },
];
