// One result: a title, a large value and a line of detail. card-sizes.mjs keeps it steady.

import { Glossed } from "./glossed.mjs";

const h = React.createElement;

/**
 * @typedef {object} CardProps
 * @property {string} title
 * @property {string} value
 * @property {string} [detail]
 * @property {string} [id]
 * @property {React.CSSProperties} [style]
 * @property {boolean} [isGlossed] Marks the glossary's terms in the title and the detail.
 * @property {boolean} [isTitleGlossed] Marks them in the title alone.
 * @property {boolean} [hasTooltips] Repeats each line as a tooltip, where lines may be cut off.
 */

/**
 * Draws a card.
 * @param {CardProps} props
 */
export function Card({
  title,
  value,
  detail,
  id,
  style,
  isGlossed = false,
  isTitleGlossed = isGlossed,
  hasTooltips = false,
}) {
  /**
   * @param {"title" | "value" | "detail"} part
   * @param {string | undefined} text
   */
  function line(part, text) {
    const marksTerms = { title: isTitleGlossed, value: false, detail: isGlossed }[part];
    const content = marksTerms ? h(Glossed, { text }) : text;
    return h("div", { className: `card-${part}`, title: hasTooltips ? text : undefined }, content);
  }
  return h(
    "div",
    { id, className: "card", style },
    line("title", title),
    line("value", value),
    line("detail", detail),
  );
}
