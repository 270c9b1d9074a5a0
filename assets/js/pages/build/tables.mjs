// The draft as tables. Their cells are plain text; editor/writing.py makes a model file of them.

import { get, notify, useValue } from "../../core/store.mjs";
import * as draft from "./draft.mjs";

const h = React.createElement;
const TOKEN = /(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[\p{L}_][\p{L}\p{N}_]*/gu;
const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;
// A name before a bracket is a function, so a parameter may be called step or mod as well.
const FUNCTION_CALL = /^(exp|log|ln|sqrt|sin|cos|tanh|abs|floor|step|mod|min|max)\s*\(/;
const NAMED = ["compartments", "parameters", "derived"];
const REFERRING = {
  flows: ["from", "to", "rate"],
  derived: ["formula"],
  compartments: ["equation"],
};
const PEOPLE = /^\s*(people|persons?|humans|individuals)?\s*$/i;
const NUMBERS = ["default", "low", "high"];
const SHOWN_UNITS = { days: "days", years: "years", percent: "%" };
export const TIME_UNITS = ["day", "week", "month", "year"];
const RATE_EXAMPLES = {
  day: "1/7 for something that takes a week",
  week: "1/2 for something that takes two weeks",
  month: "1/3 for something that takes three months",
  year: "52 for something that takes a week",
};

/** What a formula may hold, in a model with this time unit. */
const syntax = (unit) =>
  `N is the population and t the time in ${unit}s. You can use + - * / ^, brackets, pi, ` +
  "exp, log, sqrt, sin, cos, tanh, abs, floor, min, max, mod(x, y) and step(x).";

const name = (placeholder) => ({ key: "name", title: "Name", placeholder, isCode: true });
const label = { key: "label", title: "In words" };
const TABLES = {
  compartments: {
    title: "Compartments",
    row: "Compartment",
    hint: () =>
      "The infected carry the infection, which R₀ follows. Those who count as ill give the " +
      "reported peak. Give a unit to what is not people, such as mosquitoes.",
    columns: [
      name("Q"),
      label,
      { key: "unit", title: "Unit", placeholder: "people" },
      { key: "initial", title: "On day 0", placeholder: "0" },
      { key: "infected", title: "Infected", isTick: true },
      { key: "prevalence", title: "Counts as ill", isTick: true },
    ],
  },
  parameters: {
    title: "Parameters",
    row: "Parameter",
    hint: (unit) =>
      `Rates are per ${unit}: write ${RATE_EXAMPLES[unit] ?? "a number"}. ` +
      "Shown as Days, Years or Percent, a number is typed in that unit. " +
      "Slider ends may be left blank.",
    columns: [
      name("kappa"),
      label,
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
    row: "Flow",
    hint: (unit) => `A rate is people a ${unit}, such as gamma * I. ${syntax(unit)}`,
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
      label,
    ],
  },
  derived: {
    title: "Derived quantities",
    row: "Quantity",
    hint: () =>
      "A name for part of a rate, such as a force of infection. Each may use those above it.",
    columns: [name("force"), label, { key: "formula", title: "Formula", isCode: true }],
  },
};

export const cellId = ({ table, row, column }) =>
  ["cell", table, row, column].filter((part) => part != null).join("-");
const withCells = (row, cells) => ({ ...row, cells: { ...row.cells, ...cells } });
const tablesNow = () => get(["draft", "tables"]);
const nameOf = (row) => row.cells.name.trim();

// `formerNames` holds what the rates still call a row whose new name cannot be carried into them yet.
function rename(table, index, typed, isFinal) {
  const tables = { ...tablesNow() };
  const row = tables[table][index];
  const key = `${table} ${index}`;
  const { [key]: old = nameOf(row), ...formerNames } = get(["draft", "formerNames"]) ?? {};
  const wanted = typed.trim();
  const formulas = Object.entries(REFERRING).flatMap(([t, columns]) =>
    tables[t].flatMap((r) => columns.map((c) => r.cells[c] ?? "")),
  );
  const taken = [
    "N",
    "t",
    ...NAMED.flatMap((t) => tables[t].filter((r) => r !== row).map(nameOf)),
    ...Object.values(formerNames),
  ];
  // On the way to S2 a name passes through S, and the two must not merge.
  const passing = isFinal ? [] : (formulas.join(" ").match(TOKEN) ?? []);
  const isFree = NAME.test(wanted) && !taken.includes(wanted) && !passing.includes(wanted);
  tables[table] = tables[table].with(index, withCells(row, { name: typed }));
  if (isFree && !taken.includes(old)) {
    const carried = (text) =>
      text.replace(TOKEN, (token, at) =>
        token === old && !FUNCTION_CALL.test(text.slice(at)) ? wanted : token,
      );
    for (const [t, columns] of Object.entries(REFERRING)) {
      tables[t] = tables[t].map((r) =>
        withCells(r, Object.fromEntries(columns.map((c) => [c, carried(r.cells[c] ?? "")]))),
      );
    }
  } else if (!isFree && wanted !== old) formerNames[key] = old;
  draft.edit({ tables, formerNames }, cellId({ table, row: index, column: "name" }));
}

/** A parameter's row after typing. A number with no unit beside it can still be given one. */
function withNumber({ entered, typed = [], ...row }, column, value) {
  const bare = SHOWN_UNITS[row.cells.show] ? [] : [...(entered ? [] : typed), column];
  return { ...withCells(row, { [column]: value }), typed: [...new Set(bare)] };
}

/** The tables with a new value in one cell. */
function withCell(tables, { table, row, column }, value) {
  if (table === "about") {
    // Under another time unit, the numbers on screen are the ones that count.
    const asShown = ({ entered, ...rest }) => (entered ? { ...rest, typed: [] } : rest);
    const rows = column === "time_unit" ? tables.parameters.map(asShown) : tables.parameters;
    return { ...tables, about: withCells(tables.about, { [column]: value }), parameters: rows };
  }
  const old = tables[table][row];
  const isNumber = table === "parameters" && NUMBERS.includes(column);
  const next = isNumber ? withNumber(old, column, value) : withCells(old, { [column]: value });
  return { ...tables, [table]: tables[table].with(row, next) };
}

function write(cell, value) {
  const { table, row, column } = cell;
  if (column === "name" && table !== "about") return rename(table, row, value, false);
  draft.edit({ tables: withCell(tablesNow(), cell, value) }, cellId(cell));
}

/** Writes in a cell as a step of its own, for a button. */
export function replaceCell(cell, value) {
  if (!tablesNow()?.[cell.table][cell.row]) return;
  draft.edit({ tables: withCell(tablesNow(), cell, value) });
}

function add(table) {
  const { columns } = TABLES[table];
  const rows = tablesNow()[table];
  const cells = Object.fromEntries(columns.map(({ key, isTick }) => [key, isTick ? false : ""]));
  if (table === "compartments") cells.equation = "";
  ReactDOM.flushSync(() =>
    draft.edit({ tables: { ...tablesNow(), [table]: [...rows, { cells }] } }),
  );
  document.getElementById(cellId({ table, row: rows.length, column: columns[0].key })).focus();
}

// Measures name rows as the text did, before any renaming.
function measuresLeft({ measures = [], compartments, parameters }) {
  const names = [...compartments, ...parameters].map((row) => row.origin ?? nameOf(row));
  return measures.filter(({ needs }) =>
    needs.every((any) => any.some((each) => names.includes(each))),
  );
}

function sayWhatElseWent(row, before, after) {
  const flows = before.flows.length - after.flows.length;
  const kept = measuresLeft(after);
  const measures = measuresLeft(before)
    .filter((each) => !kept.includes(each))
    .map((each) => `“${each.name}”`);
  const lost = [
    row.cells.equation && "its equation",
    flows > 0 && (flows > 1 ? `its ${flows} flows` : "its flow"),
    measures.length > 0 &&
      `the measure${measures.length > 1 ? "s" : ""} ${new Intl.ListFormat("en-GB").format(measures)}`,
  ].filter(Boolean);
  if (lost.length)
    notify(
      `${nameOf(row) || "The row"} is removed, and with it ${lost.join(" and ")}. Undo brings them back.`,
    );
}

function remove(table, index) {
  const before = tablesNow();
  const tables = { ...before };
  const gone = table === "compartments" && nameOf(tables[table][index]);
  tables[table] = tables[table].toSpliced(index, 1);
  if (gone && !tables[table].some((row) => nameOf(row) === gone)) {
    tables.flows = tables.flows.filter(({ cells }) => cells.from !== gone && cells.to !== gone);
  }
  if (table !== "flows") sayWhatElseWent(before[table][index], before, tables);
  // The rows below move up, and their former names with them.
  const moved = Object.entries(get(["draft", "formerNames"]) ?? {}).flatMap(([key, former]) => {
    const [t, row] = key.split(" ");
    return t !== table || row < index
      ? [[key, former]]
      : row > index
        ? [[`${t} ${row - 1}`, former]]
        : [];
  });
  draft.edit({ tables, formerNames: Object.fromEntries(moved) });
  document.getElementById(cellId({ table })).focus();
}

// Memoised, since a model at the limits has some 2,000 cells.
const Cell = React.memo(function Cell({
  table,
  row,
  column,
  value,
  title,
  ends,
  placeholder,
  remark,
  level,
  unitId,
}) {
  const cell = { table, row, column: column.key };
  // A choice of "Shown as" is on screen while the server converts the row's numbers.
  const [chosen, setChosen] = React.useState();
  async function chooseShown({ target: { value: show } }) {
    setChosen(show);
    await draft.showParameterAs(row, show);
    setChosen((latest) => (latest === show ? undefined : latest));
  }
  const describedBy = [unitId, remark].filter(Boolean).join(" ") || undefined;
  const shared = {
    ...{
      id: cellId(cell),
      "aria-label": title,
      "aria-describedby": describedBy,
      "aria-invalid": level === "error" || undefined,
    },
    className: [column.isCode && "code", level].filter(Boolean).join(" ") || undefined,
    onChange: ({ target }) => write(cell, column.isTick ? target.checked : target.value),
  };
  if (column.isTick) return h("input", { ...shared, type: "checkbox", checked: value });
  const choices = column.outside
    ? [
        ["", column.outside],
        ...ends
          .split("\n")
          .filter(Boolean)
          .map((end) => [end, end]),
      ]
    : column.choices;
  if (choices) {
    const shown = chosen ?? (column.key === "show" && value === "value" ? "" : value);
    if (column.key === "show") shared.onChange = chooseShown;
    const listed = choices.some(([key]) => key === shown) ? choices : [...choices, [shown, shown]];
    return h(
      "select",
      { ...shared, value: shown },
      listed.map(([key, text]) => h("option", { key, value: key }, text)),
    );
  }
  const settle = () =>
    column.key === "name" &&
    get(["draft", "formerNames", `${table} ${row}`]) !== undefined &&
    rename(table, row, value, true);
  return h("input", {
    ...shared,
    type: "text",
    value,
    placeholder,
    spellCheck: false,
    autoCapitalize: "off",
    autoComplete: "off",
    onBlur: settle,
  });
});

/** The unit to write beside a cell. A plain value has the one that its text gives. */
function unitBeside(table, { cells }, column) {
  if (table !== "parameters" || !NUMBERS.includes(column)) return "";
  if (!SHOWN_UNITS[cells.show]) return column === "default" ? (cells.unit ?? "") : "";
  // A unit that is typed, as in "2 weeks", replaces the cell's own.
  return /[\p{L}%]\s*$/u.test(cells[column]) ? "" : SHOWN_UNITS[cells.show];
}

/** The compartments' equations, for a text that has them in place of flows. */
function Equations({ rows, marks, timeUnit }) {
  const column = { key: "equation", isCode: true };
  function line(row, index) {
    const cell = { table: "compartments", row: index };
    const mark = marks.get(cellId({ ...cell, column: column.key }));
    const props = { ...cell, ...mark, column, value: row.cells.equation ?? "" };
    const side = h("span", { className: "code" }, `d${nameOf(row)}/dt =`);
    return h("label", { key: index }, side, h(Cell, props));
  }
  return h(
    "section",
    { className: "rows", "data-table": "equations" },
    h("h2", null, "Equations"),
    h("p", { className: "hint" }, `Each is a change per ${timeUnit}. ${syntax(timeUnit)}`),
    h("div", { className: "equation-rows" }, rows.map(line)),
  );
}

function Table({ table, rows, marks, names, timeUnit }) {
  const { title, row: noun, hint, columns } = TABLES[table];
  const people = rows.filter(({ cells }) => PEOPLE.test(cells.unit ?? ""));
  const holder = people.find((row) => row.cells.name?.trim() === "S") ?? people[0];
  const ends = names.join("\n");
  function line(row, index) {
    const cell = (column) => {
      const placeholder =
        column.key === "initial" && row === holder ? "the rest" : column.placeholder;
      const props = {
        table,
        row: index,
        column,
        placeholder,
        ends: column.outside && ends,
        value: row.cells[column.key],
      };
      const id = cellId({ table, row: index, column: column.key });
      const unit = unitBeside(table, row, column.key);
      const unitId = unit ? `${id}-unit` : undefined;
      const title = `${noun} ${index + 1}: ${column.title}`;
      const box = h(Cell, { ...props, ...marks.get(id), title, unitId });
      const beside = unit && h("span", { id: unitId, title: unit }, unit);
      const content = h("div", { className: "measured" }, box, beside);
      const look = { key: column.key, className: column.key, "data-title": column.title };
      return h("td", look, NUMBERS.includes(column.key) ? content : box);
    };
    const button = h(
      "button",
      {
        className: "icon",
        "aria-label": `Remove ${noun.toLowerCase()} ${index + 1}`,
        onClick: () => remove(table, index),
      },
      "×",
    );
    return h("tr", { key: index }, columns.map(cell), h("td", { className: "remove" }, button));
  }
  const headings = columns.map(({ key, title: text }) =>
    h("th", { key, scope: "col", className: key }, text),
  );
  return h(
    "section",
    { className: "rows", "data-table": table },
    h("h2", null, title),
    h("p", { className: "hint" }, hint(timeUnit)),
    rows.length > 0 &&
      h(
        "table",
        { "aria-label": title },
        h("thead", null, h("tr", null, headings, h("td", { className: "remove" }))),
        h("tbody", null, rows.map(line)),
      ),
    h(
      "button",
      { id: cellId({ table }), className: "link", onClick: () => add(table) },
      `+ Add a ${noun.toLowerCase()}`,
    ),
  );
}

const ABOUT = [
  { key: "name", title: "Model name" },
  { key: "population", title: "Population", placeholder: "1000000" },
  { key: "days", title: "Days", placeholder: "365" },
  { key: "time_unit", title: "Rates are per", choices: TIME_UNITS.map((unit) => [unit, unit]) },
];

export function Tables({ tables }) {
  const remarks = useValue(["live", "remarks"]) ?? [];
  const marked = remarks.map(({ cell, level }, index) => [
    cell && cellId(cell),
    { level, remark: `remark-${index}` },
  ]);
  const marks = new Map(marked.reverse());
  const names = [...new Set(tables.compartments.map(nameOf).filter(Boolean))];
  const shared = { marks, names, timeUnit: tables.about.cells.time_unit };
  const section = (table) => h(Table, { table, rows: tables[table], ...shared });
  const field = (column) => {
    const place = { table: "about", row: 0 };
    const props = {
      ...place,
      column,
      value: tables.about.cells[column.key],
      placeholder: column.placeholder,
    };
    return h(
      "label",
      { key: column.key },
      column.title,
      h(Cell, { ...props, ...marks.get(cellId({ ...place, column: column.key })) }),
    );
  };
  return h(
    "div",
    { className: "tables" },
    h("div", { className: "about" }, ABOUT.map(field)),
    section("compartments"),
    section("parameters"),
    tables.has_equations && h(Equations, { rows: tables.compartments, ...shared }),
    (!tables.has_equations || tables.flows.length > 0) && section("flows"),
    section("derived"),
  );
}
