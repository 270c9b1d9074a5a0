// The glossary: the meaning of a term that was clicked, and the dialog that lists them all.

import { set, useValue } from "../core/store.mjs";
import { Sheet } from "../ui/sheet.mjs";

const h = React.createElement;
const [MARGIN, WIDTH] = [8, 340];

function index(entries) {
  const bySpelling = new Map(
    entries.flatMap((entry) => entry.spellings.map((s) => [s.toLowerCase(), entry])),
  );
  const longestFirst = [...bySpelling.keys()].sort((a, b) => b.length - a.length);
  const choices = longestFirst
    .map((spelling) => spelling.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"))
    .join("|");
  return {
    entries,
    bySpelling,
    pattern: new RegExp(`(^|[^\\p{L}\\p{N}_-])(${choices})(?![\\p{L}\\p{N}_-])([.,:;?!)]*)`, "giu"),
  };
}

function Meaning({ entry, anchor }) {
  React.useEffect(() => {
    const close = () => set(["term"], undefined);
    const events = ["pointerdown", "keydown", "scroll", "resize", "popstate"];
    events.forEach((name) => addEventListener(name, close, true));
    return () => events.forEach((name) => removeEventListener(name, close, true));
  }, []);
  const box = anchor.getBoundingClientRect();
  const width = Math.min(
    WIDTH * (parseFloat(getComputedStyle(document.documentElement).fontSize) / 14),
    innerWidth - 2 * MARGIN,
  );
  const left = Math.max(MARGIN, Math.min(box.left - MARGIN, innerWidth - width - MARGIN));
  const side =
    box.top > innerHeight * 0.6 ? { bottom: innerHeight - box.top + 6 } : { top: box.bottom + 6 };
  return h(
    "div",
    { className: "meaning", style: { left, width, ...side } },
    h("b", null, entry.term),
    entry.meaning,
  );
}

export function Glossary({ entries }) {
  React.useEffect(() => set(["glossary"], index(entries)), []);
  const shown = useValue(["term"]);
  const item = ({ term, meaning }) => [
    h("dt", { key: term }, term),
    h("dd", { key: meaning }, meaning),
  ];
  const close = () => set(["isGlossaryOpen"], undefined);
  return h(
    React.Fragment,
    null,
    h("div", { role: "status" }, shown && h(Meaning, shown)),
    useValue(["isGlossaryOpen"]) &&
      h(Sheet, { title: "Glossary", onClose: close }, h("dl", null, entries.flatMap(item))),
  );
}

export function GlossaryButton() {
  const onClick = () => set(["isGlossaryOpen"], true);
  return h("button", {
    className: "icon help",
    title: "Glossary",
    "aria-label": "Glossary",
    onClick,
  });
}
