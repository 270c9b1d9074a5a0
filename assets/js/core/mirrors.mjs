// The copies of the state that Dash callbacks follow.

import { get, watch } from "./store.mjs";

function mirror(name, select) {
  const text = () => JSON.stringify(select());
  const send = () => dash_clientside.set_props(`${name}-state`, { data: select() });
  watch(() => [text()], send);
}

function setup() {
  const { model, preset = null, country = null } = get(["scenario"]) ?? {};
  return model ? { model, preset, country } : null;
}

function changesShape() {
  const { interventions = [], pulses = [], series = {} } = get(["scenario"]) ?? {};
  const shape = (item) => ({ targets: [item.parameter].flat(), byFactor: "factor" in item });
  return {
    setup: setup(),
    interventions: interventions.map(shape),
    pulses: pulses.length,
    series: Object.keys(series),
  };
}

export function startMirrors() {
  mirror("setup", setup);
  mirror("changes", changesShape);
  mirror("view", () => ({ setup: setup(), view: get(["analyse", "view"]) }));
  mirror("page", () => get(["page"]));
}
