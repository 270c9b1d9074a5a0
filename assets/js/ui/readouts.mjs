// Text and tables that follow the state.

import { useValue } from "../core/store.mjs";
import { Glossed } from "./glossed.mjs";
import { useFlag } from "./use-flag.mjs";

const h = React.createElement;

export function Text({ path, otherwise = "", id, className, role, glossed }) {
  const text = useValue(path) ?? otherwise;
  return h("div", { id, className, role }, glossed ? h(Glossed, { text }) : text);
}

// "β_I" is drawn as β with a subscript.
export function Name({ label, symbol }) {
  const [letter, ...index] = (symbol ?? "").split("_");
  const sub = index.length > 0 && h("sub", null, index.join(""));
  return h(
    "span",
    { className: "name" },
    label,
    symbol && symbol !== label && h("i", null, " ", letter, sub),
  );
}

// Rows of cells, each its text and an optional line of small print.
export function Table({ id, path, label }) {
  const table = useValue(path);
  if (!table) return null;
  const cell = ([text, small], index, colour) =>
    h(
      index ? "td" : "th",
      { key: index, scope: index ? undefined : "row" },
      !index && colour && h("span", { className: "swatch", style: { background: colour } }),
      text,
      small && h("small", null, small),
    );
  const row = ({ cells, colour }, key) =>
    h(
      "tr",
      { key },
      cells.map((c, index) => cell(c, index, colour)),
    );
  const headings = table.columns.map((text, key) =>
    h("th", { key, scope: "col" }, h(Glossed, { text })),
  );
  return h(
    "div",
    { id, className: "table", tabIndex: 0, role: "region", "aria-label": label },
    h(
      "table",
      null,
      h("thead", null, h("tr", null, headings)),
      h("tbody", null, table.rows.map(row)),
    ),
  );
}

export const Flag = ({ name }) => useFlag(name) ?? null;

export function When({ path, equals, children }) {
  const value = useValue(path);
  return (equals === undefined ? value : value === equals) ? children : null;
}

// Controls built for the last model must not edit the next one while its own are on their way.
export function Current({ className, children }) {
  const model = JSON.stringify(useValue(["scenario", "model"]));
  const isStale = useValue(["controlsModel"]) !== model;
  return h("div", { className, inert: isStale ? "" : undefined }, children);
}
