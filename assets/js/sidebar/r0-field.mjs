// The R0 slider of the sidebar, Present and Learn.
// R0 is not stored. It is proportional to the transmission rates, so the slider scales those.

import { get, set, useValue } from "../core/store.mjs";
import { rounded } from "../lib/numbers.mjs";
import { NumberField } from "../ui/field.mjs";

/** @import { FieldLook } from "../ui/field.mjs" */

const h = React.createElement;

/**
 * Shows R0, and sets it by scaling all transmission rates together.
 * @param {FieldLook} props
 */
export function R0Field(props) {
  const perR0 = useValue(["live", "perR0"]) ?? {};
  const r0 = r0Of(useValue(["scenario", "parameters"]), perR0);

  /** @param {number | undefined} wanted */
  function setR0(wanted) {
    if (wanted === undefined) return;
    const parameters = get(["scenario", "parameters"]);
    set(["scenario", "parameters"], { ...parameters, ...ratesFor(wanted, perR0) });
  }

  return h(NumberField, { ...props, value: r0, disabled: r0 === undefined, onValue: setR0 });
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
