// One of the cards above Explore's chart.

import { useValue } from "../../core/store.mjs";
import { Card } from "../../ui/card.mjs";

const h = React.createElement;

/**
 * Shows one indicator of the live answer.
 * @param {object} props
 * @param {string} props.indicator The card's key in the live answer.
 * @param {string} props.title Shown until the first answer arrives.
 */
export function IndicatorCard({ indicator, title }) {
  /** @type {{title: string, value: string, detail: string} | undefined} */
  const card = useValue(["live", "cards", indicator]);
  // Each marked term is a button, and the first screen has few.
  const showsMore = Boolean(useValue(["opened", "numbers"]));
  return h(Card, {
    id: `indicator-${indicator}`,
    title: card?.title ?? title,
    value: card?.value ?? "",
    detail: card?.detail,
    isTitleGlossed: showsMore,
  });
}
