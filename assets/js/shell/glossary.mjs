// The glossary: the meaning of a term that was clicked, and the dialog that lists them all.

import { set, useValue } from "../core/store.mjs";
import { listen } from "../lib/events.mjs";
import { rootFontSize, USUAL_FONT_PX } from "../lib/font.mjs";
import { indexGlossary } from "../ui/glossed.mjs";
import { Sheet } from "../ui/sheet.mjs";

/** @import { GlossaryEntry, ShownTerm } from "../ui/glossed.mjs" */

const h = React.createElement;
const MARGIN_PX = 8;
const WIDTH_PX = 340;
const GAP_PX = 6;

/**
 * Gives the page its glossary, and shows a term's meaning or the whole list when asked.
 * @param {{entries: GlossaryEntry[]}} props
 */
export function Glossary({ entries }) {
  React.useEffect(() => set(["glossary"], indexGlossary(entries)), []);
  const shownTerm = useValue(["term"]);
  const isOpen = useValue(["isGlossaryOpen"]);
  return h(
    React.Fragment,
    null,
    h("div", { role: "status" }, shownTerm && h(Meaning, shownTerm)),
    isOpen && h(AllTerms, { entries }),
  );
}

/** The button that opens the list of terms. */
export function GlossaryButton() {
  const title = "Glossary";
  const onClick = () => set(["isGlossaryOpen"], true);
  return h("button", { className: "icon help", title, "aria-label": title, onClick });
}

/**
 * The dialog that lists every term.
 * @param {{entries: GlossaryEntry[]}} props
 */
function AllTerms({ entries }) {
  const items = entries.flatMap(({ term, meaning }) => [
    h("dt", { key: term }, term),
    h("dd", { key: meaning }, meaning),
  ]);
  const onClose = () => set(["isGlossaryOpen"], undefined);
  return h(Sheet, { title: "Glossary", onClose }, h("dl", null, items));
}

/**
 * Shows a term's meaning beside the term, until the user does anything else.
 * @param {ShownTerm} props
 */
function Meaning({ entry, anchor }) {
  React.useEffect(() => {
    const close = () => set(["term"], undefined);
    const options = { capture: true };
    return listen(["pointerdown", "keydown", "scroll", "resize", "popstate"], close, options);
  }, []);
  const style = placeBeside(anchor.getBoundingClientRect());
  return h("div", { className: "meaning", style }, h("b", null, entry.term), entry.meaning);
}

/**
 * Places a meaning under its term, or above a term that is low on the screen.
 * @param {DOMRect} term
 * @returns {React.CSSProperties}
 */
function placeBeside(term) {
  const width = Math.min(WIDTH_PX * (rootFontSize() / USUAL_FONT_PX), innerWidth - 2 * MARGIN_PX);
  const left = Math.max(MARGIN_PX, Math.min(term.left, innerWidth - width) - MARGIN_PX);
  if (term.top > innerHeight * 0.6) return { left, width, bottom: innerHeight - term.top + GAP_PX };
  return { left, width, top: term.bottom + GAP_PX };
}
