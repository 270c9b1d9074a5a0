// Keeps the cards of every page steady in any font: a title or a value shrinks to fit its line,
// and a card that has grown for a long detail stays that tall, so that the chart does not bounce.

// Inter's letters are widest, for their size, at 14 px and below.
const SAMPLE_PX = 14;
// Browsers may round each letter's width to whole pixels.
const SLACK = 1.04;
const ruler = document.createElement("canvas").getContext("2d");
const [cards, titles, values] = ["card", "card-title", "card-value"].map(
  (name) => /** @type {HTMLCollectionOf<HTMLElement>} */ (document.getElementsByClassName(name)),
);
/** @type {WeakMap<Element, {font: string, text: string}>} */
const measured = new WeakMap();
/** @type {WeakMap<Element, number | undefined>} */
const widths = new WeakMap();

/**
 * Tells the style sheet how wide a line's text is, without forcing a layout.
 * @param {HTMLElement} line A card's title or value.
 */
function measure(line) {
  // All digits count alike, so that the size does not flicker as a number changes.
  const text = line.textContent.replace(/\d/g, "0");
  const last = measured.get(line);
  if (!ruler || last?.text === text) return;
  const style = getComputedStyle(line);
  const font = last?.font ?? `${style.fontWeight} ${SAMPLE_PX}px ${style.fontFamily}`;
  measured.set(line, { font, text });
  ruler.font = font;
  const ems = Math.max(1, (SLACK * ruler.measureText(text).width) / SAMPLE_PX);
  line.style.setProperty("--ems", ems.toFixed(2));
}

/**
 * Keeps a card at its greatest height so far, for as long as its width stays the same.
 * @param {ResizeObserverEntry} entry
 */
function holdHeight({ target: card, borderBoxSize: [{ inlineSize, blockSize }] }) {
  if (!(card instanceof HTMLElement)) return;
  const isSameWidth = (widths.get(card) ?? inlineSize) === inlineSize;
  widths.set(card, inlineSize);
  if (!card.isConnected) sizes.unobserve(card);
  else if (isSameWidth) card.style.minHeight = `${blockSize}px`;
  // Resizing an element inside its own observer is an error.
  else requestAnimationFrame(() => release(card));
}

/**
 * Lets a card find its own height again, and holds it there.
 * @param {HTMLElement} card
 */
function release(card) {
  card.style.minHeight = "";
  sizes.unobserve(card);
  sizes.observe(card);
}

const sizes = new ResizeObserver((entries) => entries.forEach(holdHeight));

/** Starts to watch the page for cards. */
export function startCardSizes() {
  // Python lays out some cards itself, so they are all found in the document.
  new MutationObserver(() => {
    [...titles, ...values].forEach(measure);
    for (const card of cards) {
      if (widths.has(card)) continue;
      widths.set(card, undefined);
      sizes.observe(card);
    }
  }).observe(document.body, { subtree: true, childList: true, characterData: true });
}
