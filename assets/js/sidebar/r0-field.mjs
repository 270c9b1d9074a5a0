// The R0 slider of the sidebar, Present and Learn.
// R0 is proportional to the transmission rates, so the slider scales those.

import { get, useValue } from "../core/store.mjs";
import { rounded } from "../lib/numbers.mjs";
import { NumberField } from "../ui/field.mjs";
import { holdR0, releaseR0 } from "./holding.mjs";

/** @import { FieldLook } from "../ui/field.mjs" */

const h = React.createElement;

/**
 * Shows R0. Setting it scales all transmission rates together, and holds it.
 * @param {FieldLook & {defaultValue?: number}} props Without a default, it is never marked as changed.
 */
export function R0Field({ defaultValue, ...props }) {
  const { r0, perR0 } = useR0();

  /** @param {number | undefined} wanted */
  function setR0(wanted) {
    if (wanted !== undefined) holdR0(wanted, ratesFor(wanted, perR0));
  }

  const usual = defaultValue ?? r0;
  return h(NumberField, {
    ...props,
    value: r0,
    disabled: r0 === undefined,
    changed: r0 !== undefined && usual !== undefined && Math.abs(r0 - usual) > 1e-8 * usual,
    onValue: setR0,
    onReset: defaultValue === undefined ? undefined : () => setR0(defaultValue),
  });
}

/** Says whether R0 or the transmission rate is held, and holds the other when it is clicked. */
export function HoldSwitch() {
  const { r0, perR0, isHeld } = useR0();
  const names = Object.keys(perR0);
  const [whileR0, whileRates] =
    names.length > 1
      ? ["R₀ is held. The transmission rates follow.", "Transmission rates are held. R₀ follows."]
      : [
          "R₀ is held. The transmission rate follows.",
          "The transmission rate is held. R₀ follows.",
        ];

  function onClick() {
    if (isHeld || r0 === undefined) return releaseR0();
    const parameters = get(["scenario", "parameters"]);
    holdR0(r0, Object.fromEntries(names.map((name) => [name, parameters[name]])));
  }
  const className = isHeld ? "hold of-r0" : "hold";
  const title = isHeld ? "Hold the transmission rate instead" : "Hold R₀ instead";
  const disabled = r0 === undefined;
  return h("button", { className, title, disabled, onClick }, isHeld ? whileR0 : whileRates);
}

/** React hook: gives R0, whether it is held, and the transmission rates that give R0 = 1. */
function useR0() {
  const perR0 = useValue(["live", "perR0"]) ?? {};
  const held = useValue(["held", "r0"]);
  const following = r0Of(useValue(["scenario", "parameters"]), perR0);
  const r0 = following === undefined ? undefined : (held ?? following);
  return { r0, perR0, isHeld: held !== undefined };
}

/**
 * Works out R0 from the largest transmission rate, because the others may be 0.
 * @param {Record<string, number>} parameters
 * @param {Record<string, number>} perR0 The transmission rates that give R0 = 1.
 * @returns {number | undefined} Undefined while the server has sent no rates for this model.
 */
function r0Of(parameters, perR0) {
  const largest = Math.max(0, ...Object.values(perR0));
  const name = Object.keys(perR0).find((key) => perR0[key] === largest);
  if (!largest || name === undefined || !(name in parameters)) return undefined;
  return rounded(parameters[name] / largest, 10);
}

/**
 * Gives the transmission rates for an R0.
 * @param {number} r0
 * @param {Record<string, number>} perR0 The transmission rates that give R0 = 1.
 * @returns {Record<string, number>}
 */
function ratesFor(r0, perR0) {
  const rates = Object.entries(perR0).map(([name, rate]) => [name, rounded(rate * r0, 12)]);
  return Object.fromEntries(rates);
}
