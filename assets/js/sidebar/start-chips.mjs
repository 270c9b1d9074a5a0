// The chips that set all the infected on day 0 with one click.

import { set, useValue } from "../core/store.mjs";
import { ONE_IN_A_MILLION, isSameAmount } from "./amounts.mjs";

/** @import { Amount } from "./amounts.mjs" */
/** @typedef {{label: string, start: Record<string, Amount>}} Start The amounts by compartment. */

const h = React.createElement;

/**
 * Lists the usual starts, and marks the one that the scenario has.
 * @param {object} props
 * @param {Start[]} props.options
 * @param {string[]} props.infected The compartments that a chip replaces. It keeps the others.
 * @param {string[]} props.people The compartments that count people.
 */
export function Starts({ options, infected, people }) {
  const initial = useValue(["scenario", "initial"]);
  const isInShares = useValue(["scenario", "population"]) === 1;
  const kept = Object.fromEntries(
    Object.entries(initial).filter(([name]) => !infected.includes(name)),
  );

  /** @param {Start} option */
  function chip({ label, start }) {
    const amounts = isInShares ? countsAsShares(start, people) : start;
    const isChosen = infected.every((name) => isSameAmount(initial[name], amounts[name]));
    const onClick = () => set(["scenario", "initial"], { ...kept, ...amounts });
    return h("button", { key: label, "aria-pressed": isChosen, onClick }, label);
  }

  return h(
    "div",
    { className: "chips", role: "group", "aria-label": "Usual starts" },
    options.map(chip),
  );
}

/**
 * Restates counts of people for a population of 1, where "one case" must not be everyone.
 * @param {Record<string, Amount>} amounts
 * @param {string[]} people
 */
function countsAsShares(amounts, people) {
  const shares = { ...amounts };
  for (const [name, amount] of Object.entries(amounts)) {
    if (typeof amount === "number" && people.includes(name)) {
      shares[name] = amount * ONE_IN_A_MILLION;
    }
  }
  return shares;
}
