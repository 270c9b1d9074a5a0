// The presentation's cards. While the run is partly hidden, they tell only what has happened so far.

import { isBeforeEnd, isReached, stopOf } from "../../charts/player.mjs";
import { useValue } from "../../core/store.mjs";
import { formatCount, formatShare } from "../../lib/numbers.mjs";
import { Card } from "../../ui/card.mjs";

/** @import { Playback } from "../../charts/player-state.d.ts" */
/** @import { CardTexts } from "./state.d.ts" */

const h = React.createElement;
const MILESTONE_CARDS = ["peak", "end"];
const LEAST_ROUNDED_COUNT = 100;

/**
 * Draws the cards of some indicators, as they stand on the day shown.
 * @param {{indicators: string[]}} props
 */
export function StageCards({ indicators }) {
  /** @type {CardTexts | undefined} */
  const texts = useValue(["live", "cards"]);
  const playback = useValue(["live", "playback"]);
  const day = useValue(["day"]);
  const cards = indicators.map((key) => {
    if (!texts || !playback) return null;
    const lines = { ...texts[key], ...linesSoFar(key, playback, day) };
    return h(Card, { key, id: `indicator-${key}`, hasTooltips: true, ...lines });
  });
  return h("div", { className: "stage-cards" }, cards);
}

/**
 * Gives the lines that replace a card's own on a day, if those would tell how the run turns out.
 * @param {string} indicator
 * @param {Playback} playback
 * @param {number | undefined} day
 * @returns {{value: string, detail: string} | undefined}
 */
function linesSoFar(indicator, { days, totals, milestones, inShares }, day) {
  if (day === undefined || !isBeforeEnd(days, day)) return undefined;
  const total = totals[indicator]?.[stopOf(days, day)];
  if (total !== undefined) {
    return { value: inShares ? formatShare(total) : formatPeople(total), detail: "so far" };
  }
  const hasHappened = milestones.some((each) => each.key === indicator && isReached(each, day));
  const isAhead = MILESTONE_CARDS.includes(indicator) && !hasHappened;
  return isAhead ? { value: "?", detail: "not yet" } : undefined;
}

/**
 * Writes a number of people. A small one is exact.
 * @param {number} people
 */
function formatPeople(people) {
  return people < LEAST_ROUNDED_COUNT ? String(people) : formatCount(people, true);
}
