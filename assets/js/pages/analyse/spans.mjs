// The ranges over which parameters are varied: two boxes each, in the slider's units.

import { set, useValue } from "../../core/store.mjs";
import { NumberField } from "../../ui/field.mjs";
import { Name } from "../../ui/readouts.mjs";

const h = React.createElement;

// An end that has not been typed follows the slider, by way of the server's answer.
function Ends({ name, label, path, defaultEnds, unit, show, limits }) {
  const typed = useValue(path) ?? {};
  const following = useValue(["live", "defaultEnds", name]) ?? defaultEnds;
  const box = (end, index, word) =>
    h(NumberField, {
      ...{ unit, show, limits, optional: true },
      label: `${label}, ${word}`,
      value: typed[end] ?? following[index],
      changed: typed[end] !== undefined,
      onValue: (value) => set([...path, end], value),
    });
  return h(
    "div",
    { className: "ends" },
    box("low", 0, "from"),
    h("span", null, "to"),
    box("high", 1, "to"),
  );
}

// The range of whichever parameter is named at `path`.
export function ChosenRange({ path, fallback, fields }) {
  const named = (wanted) => fields.find(({ name }) => name === wanted);
  const field = named(useValue(path)) ?? named(fallback);
  return field ? h(Ends, { key: field.name, ...field }) : null;
}

export function RangeList({ fields, variedAtFirst }) {
  const choices = useValue(fields[0].path.slice(0, -1));
  const isVaried = ({ name, path }) =>
    choices?.[path.at(-1)]?.varied ?? variedAtFirst.includes(name);
  const vary = ({ path }, varied) => set([...path, "varied"], varied);
  const row = (field) =>
    h(
      "div",
      { key: field.name, className: "span" },
      h(Name, { label: field.label, symbol: field.symbol }),
      h(Ends, field),
      h(
        "button",
        {
          className: "icon",
          "aria-label": `Remove ${field.label}`,
          onClick: () => vary(field, false),
        },
        "×",
      ),
    );
  const others = fields.filter((field) => !isVaried(field));
  const add = ({ target }) =>
    vary(
      others.find(({ name }) => name === target.value),
      true,
    );
  const adder = h(
    "select",
    { value: "", "aria-label": "Add a parameter", onChange: add },
    h("option", { value: "", disabled: true }, "Add a parameter…"),
    others.map(({ name, label }) => h("option", { key: name, value: name }, label)),
  );
  return h(
    "div",
    { className: "panel spans" },
    fields.filter(isVaried).map(row),
    others.length > 0 && adder,
  );
}
