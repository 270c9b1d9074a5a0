// Holding R0. While it is held, the server works out the transmission rates for each answer.

import { echo, get, merge, set, watch } from "../core/store.mjs";

/** @import { Observed, Scenario } from "../core/workspace.d.ts" */

/**
 * Sets the transmission rates, and holds the R0 that they give.
 * @param {number} r0
 * @param {Record<string, number>} rates
 */
export function holdR0(r0, rates) {
  merge(withRates(r0, rates));
}

/** Holds the rates, so that R0 follows them. */
export function releaseR0() {
  set(["held"], {});
}

/**
 * Puts another scenario in place, for which no R0 is held.
 * @param {Scenario} scenario
 * @param {Observed[]} [observed] The data points that go with it, if they change too.
 */
export function replaceScenario(scenario, observed = get(["observed"])) {
  merge({ scenario, observed, held: {}, resets: Date.now() });
}

/**
 * Returns to a model's own values. Data points stay, but no longer name the scenario as their fit.
 * @param {Scenario} original
 */
export function resetScenario(original) {
  // The date stays, because any data on the chart are placed by it.
  const { start_date } = get(["scenario"]);
  const observed = get(["observed"])?.map((points) => ({ ...points, fit: undefined }));
  replaceScenario(start_date ? { ...original, start_date } : original, observed);
}

/** Starts to take over the server's rates, and to end the hold when anything else sets a rate. */
export function startHolding() {
  watch(() => [get(["scenario", "parameters"])], releaseIfRatesWereSet);
  watch(() => [get(["live", "held"])], takeServerRates);
}

function releaseIfRatesWereSet() {
  const { r0, rates = {} } = get(["held"]) ?? {};
  if (r0 !== undefined && !hasRates(rates)) releaseR0();
}

function takeServerRates() {
  const { r0, rates = {} } = get(["live", "held"]) ?? {};
  const held = get(["held"]);
  // The answer may be for an earlier R0 or an earlier model.
  const isForThisHold = Object.keys(rates).join() === Object.keys(held?.rates ?? {}).join();
  if (r0 === undefined || r0 !== held.r0 || !isForThisHold || hasRates(rates)) return;
  echo(withRates(r0, rates));
}

/** @param {Record<string, number>} rates */
function hasRates(rates) {
  const parameters = get(["scenario", "parameters"]);
  return Object.entries(rates).every(([name, rate]) => parameters?.[name] === rate);
}

/**
 * @param {number} r0
 * @param {Record<string, number>} rates
 */
function withRates(r0, rates) {
  const scenario = get(["scenario"]);
  const parameters = { ...scenario.parameters, ...rates };
  return { scenario: { ...scenario, parameters }, held: { r0, rates } };
}
