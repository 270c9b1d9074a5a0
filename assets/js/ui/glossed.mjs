// Text in which the terms of the glossary are marked.

import { set, useValue } from "../core/store.mjs";

/**
 * @typedef {object} GlossaryEntry
 * @property {string} term
 * @property {string} meaning
 * @property {string[]} spellings The ways in which a text may write the term.
 */
/**
 * @typedef {object} GlossaryIndex
 * @property {GlossaryEntry[]} entries
 * @property {Map<string, GlossaryEntry>} bySpelling The spellings are in lower case.
 * @property {RegExp} pattern Captures the character before a spelling, the spelling itself, and
 *   any punctuation after it.
 */
/** @typedef {{entry: GlossaryEntry, anchor: Element}} ShownTerm */

const h = React.createElement;
const WORD_CHARACTERS = "\\p{L}\\p{N}_-";

/**
 * Prepares the glossary for finding its terms in a text.
 * @param {GlossaryEntry[]} entries
 * @returns {GlossaryIndex}
 */
export function indexGlossary(entries) {
  /** @type {GlossaryIndex["bySpelling"]} */
  const bySpelling = new Map();
  for (const entry of entries) {
    for (const spelling of entry.spellings) bySpelling.set(spelling.toLowerCase(), entry);
  }
  const longestFirst = [...bySpelling.keys()].sort((a, b) => b.length - a.length);
  const escaped = longestFirst.map((spelling) => spelling.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  const wholeWord = `(^|[^${WORD_CHARACTERS}])(${escaped.join("|")})(?![${WORD_CHARACTERS}])`;
  return { entries, bySpelling, pattern: new RegExp(`${wholeWord}([.,:;?!)]*)`, "giu") };
}

/**
 * Shows text in which the first use of each term is a button that opens its meaning.
 * @param {{text?: React.ReactNode}} props Anything but a string is shown as it is.
 * @returns {React.ReactNode}
 */
export function Glossed({ text }) {
  const glossary = useValue(["glossary"]);
  if (!glossary || !text || typeof text !== "string") return text ?? null;
  const heading = glossary.entries.find((entry) => entry.term === text);
  return heading ? termButton(heading, text) : h("span", null, markTerms(text, glossary));
}

/**
 * Splits a text into plain pieces and the buttons of its terms.
 * @param {string} text
 * @param {GlossaryIndex} glossary
 */
function markTerms(text, { pattern, bySpelling }) {
  /** @type {React.ReactNode[]} */
  const parts = [];
  /** @type {Set<GlossaryEntry>} */
  const seen = new Set();
  let plainFrom = 0;
  for (const match of text.matchAll(pattern)) {
    const [whole, before, spelling, punctuation] = match;
    const entry = bySpelling.get(spelling.toLowerCase());
    if (!entry || seen.has(entry)) continue;
    seen.add(entry);
    // A line may break after any button, which would leave a full stop alone on the next line.
    const unbroken = { key: entry.term, className: "unbroken" };
    parts.push(text.slice(plainFrom, match.index) + before);
    parts.push(h("span", unbroken, termButton(entry, spelling), punctuation));
    plainFrom = match.index + whole.length;
  }
  return [...parts, text.slice(plainFrom)];
}

/**
 * Makes the button that opens a term's meaning.
 * @param {GlossaryEntry} entry
 * @param {string} text
 */
function termButton(entry, text) {
  /** @param {React.MouseEvent} event */
  const onClick = (event) => set(["term"], { entry, anchor: event.currentTarget });
  return h("button", { className: "term", "aria-description": entry.meaning, onClick }, text);
}
