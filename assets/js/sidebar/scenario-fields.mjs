// Controls that edit more of the scenario than one number.

import { get, merge, set, useValue } from "../core/store.mjs";
import { parse, rounded } from "../lib/numbers.mjs";
import { NumberField, differs } from "../ui/field.mjs";

const h = React.createElement;
const PARAMETERS = ["scenario", "parameters"];
const INITIAL = ["scenario", "initial"];
const POPULATION = ["scenario", "population"];
// In a population of 1 the numbers are shares, and this share stands for one person.
const ONE_IN_A_MILLION = 1e-6;

// R0 is proportional to the transmission rates, so the server's "rates per unit of R0" suffice.
export function R0Field(props) {
  const perR0 = Object.entries(useValue(["live", "perR0"]) ?? {});
  const parameters = useValue(PARAMETERS);
  const [name, rate] = perR0.reduce((a, b) => (b[1] > a[1] ? b : a), [null, 0]);
  const scaled = (r0) => perR0.map(([key, each]) => [key, rounded(each * r0, 12)]);
  return h(NumberField, {
    ...props,
    value: name in parameters ? rounded(parameters[name] / rate, 10) : undefined,
    disabled: !(name in parameters),
    onValue: (r0) => set(PARAMETERS, { ...get(PARAMETERS), ...Object.fromEntries(scaled(r0)) }),
  });
}

/**
 * How a start's box reads: as an amount (250), or relative to the population ("4%").
 * @param {{counted?: string, population: number, defaultValue: number|string}} start
 *   `counted` is the compartment's unit, if it does not count people.
 * @returns {{plain: object, relative: object}} The props of the field, for each form.
 */
function startForms({ counted, population, defaultValue }) {
  const upTo = (most, top = most) => ({ range: [0, top], limits: [0, most] });
  if (counted) {
    const usual =
      parseFloat(defaultValue) * (typeof defaultValue === "string" ? population / 100 : 1);
    const top = 100 * usual || 10 * population;
    return {
      plain: { unit: counted, show: "count", ...upTo(null, top) },
      relative: { unit: "per person", show: "hundreds", ...upTo(null, (100 * top) / population) },
    };
  }
  const relative = { unit: "%", show: "value", ...upTo(100) };
  if (population !== 1) {
    const ends = upTo(population, Math.max(population, 10));
    return { plain: { unit: "people", show: "count", ...ends }, relative };
  }
  return {
    plain: { unit: "share", show: "value", range: [ONE_IN_A_MILLION, 1], limits: [0, 1] },
    relative: { ...relative, range: [100 * ONE_IN_A_MILLION, 100] },
  };
}

// A starting count, stored as an amount (250) or as a share ("4%").
export function StartField({ path, defaultValue, counted, ...props }) {
  const amount = useValue(path) ?? 0;
  const population = useValue(POPULATION);
  const inPercent = typeof amount === "string";
  const value = parseFloat(amount);
  const switchUnit = () =>
    set(
      path,
      inPercent
        ? rounded((value * population) / 100, 12)
        : `${rounded((value / population) * 100, 12)}%`,
    );
  const { plain, relative } = startForms({ counted, population, defaultValue });
  const [form, other] = inPercent ? [relative, plain] : [plain, relative];
  const { unit } = form;
  const spoken = { "%": "in per cent", "per person": "per person", share: "as a share" };
  const title = `Give ${props.label} ${spoken[other.unit] ?? `in ${other.unit}`}`;
  return h(NumberField, {
    ...props,
    ...form,
    value,
    log: true,
    changed: differs(value ? amount : 0, defaultValue),
    onValue: (next) => set(path, inPercent ? `${next}%` : next),
    onReset: () => set(path, defaultValue),
    // Typing "4%" into a box of people switches its unit.
    intercept: (text) => {
      const share =
        !inPercent && !counted && text.trim().endsWith("%") ? parse(text.trim().slice(0, -1)) : NaN;
      if (!(share >= 0 && share <= 100)) return undefined;
      set(path, `${share}%`);
      return {};
    },
    unitControl: h(
      "button",
      { className: "unit", title, "aria-label": title, onClick: switchUnit },
      unit,
    ),
  });
}

const sameAmount = (a, b) => !differs(parseFloat(a) ? a : 0, b ?? 0);

export function Starts({ options, infected, people }) {
  const initial = useValue(INITIAL);
  const person = useValue(POPULATION) === 1 ? ONE_IN_A_MILLION : 1;
  const scaled = ([name, amount]) => [
    name,
    typeof amount === "number" && people.includes(name) ? amount * person : amount,
  ];
  const starts = options.map(({ label, start }) => ({
    label,
    start: Object.fromEntries(Object.entries(start).map(scaled)),
  }));
  const others = Object.entries(initial).filter(([name]) => !infected.includes(name));
  const chip = ({ label, start }) =>
    h(
      "button",
      {
        key: label,
        "aria-pressed": infected.every((name) => sameAmount(initial[name], start[name])),
        onClick: () => set(INITIAL, { ...Object.fromEntries(others), ...start }),
      },
      label,
    );
  return h(
    "div",
    { className: "chips", role: "group", "aria-label": "Usual starts" },
    starts.map(chip),
  );
}

export function ResetAll({ defaults }) {
  const scenario = useValue(["scenario"]);
  const hasProblem = Object.keys(useValue(["problems"])).length > 0;
  const model = JSON.stringify(defaults.model);
  React.useEffect(() => set(["controlsModel"], model), [model]);
  const { parameters, initial, population, days, beds_per_1000, beds_free } = defaults;
  const singles = { population, days, beds_per_1000, beds_free };
  const changes =
    Object.keys(singles).filter((key) => differs(scenario[key] ?? undefined, singles[key])).length +
    Object.keys(parameters).filter((key) => differs(scenario.parameters[key], parameters[key]))
      .length +
    Object.keys({ ...initial, ...scenario.initial }).filter(
      (key) => !sameAmount(scenario.initial[key], initial[key]),
    ).length;
  const count = useValue(["controlsModel"]) === JSON.stringify(scenario.model) ? changes : 0;
  const onClick = () =>
    merge({ scenario: { ...scenario, ...singles, parameters, initial }, resets: Date.now() });
  return h(
    "div",
    { className: count ? "reset-all changed" : "reset-all" },
    h(
      "span",
      null,
      count ? `${count} ${count === 1 ? "value" : "values"} changed` : "No values changed",
    ),
    h("button", { className: "link", disabled: !count && !hasProblem, onClick }, "Reset all"),
  );
}
