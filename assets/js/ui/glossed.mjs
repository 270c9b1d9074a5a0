// Text in which the terms of the glossary are marked.

import { set, useValue } from "../core/store.mjs";

const h = React.createElement;

function term(entry, text) {
  const onClick = ({ currentTarget }) => set(["term"], { entry, anchor: currentTarget });
  return h("button", { className: "term", "aria-description": entry.meaning, onClick }, text);
}

// Text in which the first use of each term opens its meaning.
export function Glossed({ text }) {
  const glossary = useValue(["glossary"]);
  if (!glossary || typeof text !== "string") return text ?? null;
  const heading = glossary.entries.find((entry) => entry.term === text);
  if (heading) return term(heading, text);
  const seen = new Set();
  const pieces = text.split(glossary.pattern);
  const parts = pieces.map((piece, place) => {
    if (place % 4 !== 2) return place % 4 === 3 ? null : piece;
    const [entry, stop] = [glossary.bySpelling.get(piece.toLowerCase()), pieces[place + 1]];
    if (!entry || seen.has(entry)) return piece + stop;
    seen.add(entry);
    // A line may break after any button, which would strand a full stop.
    return h("span", { key: entry.term, className: "unbroken" }, term(entry, piece), stop);
  });
  return h("span", null, parts);
}
