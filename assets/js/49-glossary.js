// The glossary: its terms are marked in the page's sentences, and one dialog lists them all.
(() => {
  "use strict";
  const { set, useValue } = epidash;
  const h = React.createElement;
  const [MARGIN, WIDTH] = [8, 340];

  function index(entries) {
    const bySpelling = new Map(entries.flatMap((entry) => entry.spellings.map((s) => [s.toLowerCase(), entry])));
    const longestFirst = [...bySpelling.keys()].sort((a, b) => b.length - a.length);
    const choices = longestFirst.map((spelling) => spelling.replace(/[.*+?^${}()|[\]\\]/g, "\\$&")).join("|");
    return { entries, bySpelling, pattern: new RegExp(`(^|[^\\p{L}\\p{N}_-])(${choices})(?![\\p{L}\\p{N}_-])([.,:;?!)]*)`, "giu") };
  }

  function term(entry, text) {
    const onClick = ({ currentTarget }) => set(["term"], { entry, anchor: currentTarget });
    return h("button", { className: "term", "aria-description": entry.meaning, onClick }, text);
  }

  // Text in which the first use of each term opens its meaning.
  function Glossed({ text }) {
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

  function Meaning({ entry, anchor }) {
    React.useEffect(() => {
      const close = () => set(["term"], undefined);
      const events = ["pointerdown", "keydown", "scroll", "resize", "popstate"];
      events.forEach((name) => addEventListener(name, close, true));
      return () => events.forEach((name) => removeEventListener(name, close, true));
    }, []);
    const box = anchor.getBoundingClientRect();
    const width = Math.min(WIDTH * (parseFloat(getComputedStyle(document.documentElement).fontSize) / 14), innerWidth - 2 * MARGIN);
    const left = Math.max(MARGIN, Math.min(box.left - MARGIN, innerWidth - width - MARGIN));
    const side = box.top > innerHeight * 0.6 ? { bottom: innerHeight - box.top + 6 } : { top: box.bottom + 6 };
    return h("div", { className: "meaning", style: { left, width, ...side } }, h("b", null, entry.term), entry.meaning);
  }

  function Glossary({ entries }) {
    React.useEffect(() => set(["glossary"], index(entries)), []);
    const shown = useValue(["term"]);
    const item = ({ term, meaning }) => [h("dt", { key: term }, term), h("dd", { key: meaning }, meaning)];
    const close = () => set(["isGlossaryOpen"], undefined);
    return h(
      React.Fragment,
      null,
      h("div", { role: "status" }, shown && h(Meaning, shown)),
      useValue(["isGlossaryOpen"]) && h(epidash.Sheet, { title: "Glossary", onClose: close }, h("dl", null, entries.flatMap(item))),
    );
  }

  function GlossaryButton() {
    const onClick = () => set(["isGlossaryOpen"], true);
    return h("button", { className: "icon help", title: "Glossary", "aria-label": "Glossary", onClick });
  }

  Object.assign(epidash_widgets, { Glossed, Glossary, GlossaryButton });
})();
