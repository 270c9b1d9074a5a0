// The row that counts the user's changes, with Undo and the button that takes them all back.

import { set, useValue } from "../core/store.mjs";
import { differs } from "../lib/numbers.mjs";
import { isSameAmount } from "./amounts.mjs";
import { resetScenario } from "./holding.mjs";
import { Undo } from "./undo.mjs";

/** @import { Scenario } from "../core/workspace.d.ts" */
/** @import { SettingKey } from "./field-props.d.ts" */

const h = React.createElement;

/**
 * Says how many changes the user has made, beside the buttons that take them back.
 * @param {object} props
 * @param {Scenario} props.defaults The values of the model, the preset and the country.
 * @param {Scenario} props.original The same without the country. Reset all returns to these.
 * @param {SettingKey[]} props.settingKeys The top-level numbers that have a field.
 */
export function ResetAll({ defaults, original, settingKeys }) {
  const scenario = useValue(["scenario"]);
  const hasProblem = Object.keys(useValue(["problems"])).length > 0;
  // This row arrives with the other controls, so it can say which model they were built for.
  const model = JSON.stringify(defaults.model);
  React.useEffect(() => set(["controlsModel"], model), [model]);
  const isCurrent = useValue(["controlsModel"]) === JSON.stringify(scenario.model);
  const count = isCurrent ? countChanged(scenario, defaults, settingKeys) : 0;

  const reset = () => resetScenario(original);

  return h(
    "div",
    { className: count ? "reset-all changed" : "reset-all" },
    h("span", null, countInWords(count)),
    h(
      "button",
      { className: count || hasProblem ? "link" : "link unneeded", onClick: reset },
      "Reset all",
    ),
    h(Undo),
  );
}

/**
 * Counts a country, ages, the changes over time, and the values that are not at their defaults.
 * @param {Scenario} scenario
 * @param {Scenario} defaults
 * @param {SettingKey[]} settingKeys
 */
function countChanged(scenario, defaults, settingKeys) {
  const settings = settingKeys.filter((key) => differs(scenario[key] ?? undefined, defaults[key]));
  const parameters = Object.keys(defaults.parameters).filter((name) =>
    differs(scenario.parameters[name], defaults.parameters[name]),
  );
  const starts = Object.keys({ ...defaults.initial, ...scenario.initial }).filter(
    (name) => !isSameAmount(scenario.initial[name], defaults.initial[name]),
  );
  const overTime = [scenario.interventions, scenario.pulses, Object.keys(scenario.series)];
  const choices = [scenario.country, scenario.ages, scenario.ages?.susceptibility].filter(Boolean);
  return [choices, settings, parameters, starts, ...overTime].flat().length;
}

/** @param {number} count */
function countInWords(count) {
  if (count === 0) return "No changes";
  return count === 1 ? "1 change" : `${count} changes`;
}
