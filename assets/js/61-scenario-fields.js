// Controls that edit more of the scenario than one number.
(() => {
  "use strict";
  const { get, set, merge, useValue, NumberField, differs } = epidash;
  const { parse, rounded } = epidash.numbers;
  const h = React.createElement;
  const PARAMETERS = ["scenario", "parameters"];
  const INITIAL = ["scenario", "initial"];

  // R0 is proportional to the transmission rates, so the server's "rates per unit of R0" suffice.
  function R0Field(props) {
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

  // A starting count, stored as people (250) or as a share ("4%").
  function StartField({ path, resting, ...props }) {
    const amount = useValue(path) ?? 0;
    const population = useValue(["scenario", "population"]);
    const inPercent = typeof amount === "string";
    const value = parseFloat(amount);
    const switchUnit = () =>
      set(path, inPercent ? rounded((value * population) / 100, 12) : `${rounded((value / population) * 100, 12)}%`);
    const unit = inPercent ? "%" : "people";
    const title = `Give ${props.label} in ${inPercent ? "people" : "per cent"}`;
    return h(NumberField, {
      ...props,
      value,
      unit,
      show: inPercent ? "value" : "count",
      range: [0, inPercent ? 100 : Math.max(population, 10)],
      limits: [0, inPercent ? 100 : population],
      log: true,
      changed: differs(value ? amount : 0, resting),
      onValue: (next) => set(path, inPercent ? `${next}%` : next),
      onReset: () => set(path, resting),
      // Typing "4%" into a box of people switches its unit.
      intercept: (text) => {
        const share = !inPercent && text.trim().endsWith("%") ? parse(text.trim().slice(0, -1)) : NaN;
        if (!(share >= 0 && share <= 100)) return undefined;
        set(path, `${share}%`);
        return {};
      },
      unitControl: h("button", { className: "unit", title, "aria-label": title, onClick: switchUnit }, unit),
    });
  }

  const sameAmount = (a, b) => !differs(parseFloat(a) ? a : 0, b ?? 0);

  function Starts({ options, infected }) {
    const initial = useValue(INITIAL);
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
    return h("div", { className: "chips", role: "group", "aria-label": "Usual starts" }, options.map(chip));
  }

  function ResetAll({ resting }) {
    const scenario = useValue(["scenario"]);
    const hasProblem = Object.keys(useValue(["problems"])).length > 0;
    const model = JSON.stringify(resting.model);
    React.useEffect(() => set(["controlsModel"], model), [model]);
    const { parameters, initial, population, days, beds_per_1000, beds_free } = resting;
    const singles = { population, days, beds_per_1000, beds_free };
    const changes =
      Object.keys(singles).filter((key) => differs(scenario[key] ?? undefined, singles[key])).length +
      Object.keys(parameters).filter((key) => differs(scenario.parameters[key], parameters[key])).length +
      Object.keys({ ...initial, ...scenario.initial }).filter((key) => !sameAmount(scenario.initial[key], initial[key])).length;
    const count = useValue(["controlsModel"]) === JSON.stringify(scenario.model) ? changes : 0;
    const onClick = () =>
      merge({ scenario: { ...scenario, ...singles, parameters, initial }, resets: Date.now() });
    return h(
      "div",
      { className: count ? "reset-all changed" : "reset-all" },
      h("span", null, count ? `${count} ${count === 1 ? "value" : "values"} changed` : "No values changed"),
      h("button", { className: "link", disabled: !count && !hasProblem, onClick }, "Reset all"),
    );
  }

  Object.assign(epidash_widgets, { R0Field, StartField, Starts, ResetAll });
})();
