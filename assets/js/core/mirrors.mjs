// Copies parts of the state into Dash stores. Dash's callbacks follow these to build layouts.

import { get, watch } from "./store.mjs";

/** Starts to keep each store up to date. */
export function startMirrors() {
  mirror("setup-state", setup);
  mirror("changes-state", changesShape);
  mirror("view-state", () => ({ setup: setup(), view: get(["analyse", "view"]) }));
  mirror("page-state", () => get(["page"]));
}

/**
 * Writes a value into a store whenever its JSON changes.
 * @param {string} storeId
 * @param {() => unknown} select
 */
function mirror(storeId, select) {
  watch(
    () => [JSON.stringify(select())],
    () => dash_clientside.set_props(storeId, { data: select() }),
  );
}

/** The choices that decide which controls the sidebar has. */
function setup() {
  const { model, preset = null, country = null } = get(["scenario"]) ?? {};
  return model ? { model, preset, country } : null;
}

/** The changes over time without their numbers, so that a drag does not rebuild their controls. */
function changesShape() {
  const { interventions = [], pulses = [], series = {} } = get(["scenario"]) ?? {};
  return {
    setup: setup(),
    interventions: interventions.map((item) => ({
      targets: [item.parameter].flat(),
      byFactor: "factor" in item,
      hasSetting: "setting" in item,
    })),
    pulses: pulses.length,
    series: Object.keys(series),
  };
}
