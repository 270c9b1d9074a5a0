// Where the draft is edited: in tables, or as text with line numbers.

import { useValue } from "../../core/store.mjs";
import { editDraft } from "./history.mjs";
import { isOutdated } from "./requests.mjs";
import { DraftTables } from "./tables/tables.mjs";

const h = React.createElement;
const TEXT_ID = "model-text";

/**
 * The model file's text. A line's number is marked if there is a remark on it.
 * @param {{source: string}} props
 */
function DraftText({ source }) {
  const remarks = useValue(["live", "remarks"]) ?? [];
  /** @type {React.RefObject<HTMLDivElement>} */
  const gutter = React.useRef(null);
  // Reversed, so that the first remark on a line decides its mark.
  const levels = new Map(remarks.toReversed().map(({ line, level }) => [line, level]));
  const numbers = source
    .split("\n")
    .map((_, index) => h("div", { key: index, className: levels.get(index + 1) }, index + 1));
  /** @type {React.ComponentProps<"textarea">} */
  const box = {
    id: TEXT_ID,
    value: source,
    wrap: "off",
    spellCheck: false,
    autoCapitalize: "off",
    "aria-label": "Model file",
    onChange: ({ target }) => editDraft({ source: target.value }, "text"),
    onScroll({ currentTarget }) {
      if (gutter.current) gutter.current.scrollTop = currentTarget.scrollTop;
    },
  };
  return h(
    "div",
    { className: "source-text" },
    h("div", { ref: gutter, className: "gutter", "aria-hidden": true }, numbers),
    h("textarea", box),
  );
}

/**
 * Selects a line of the text and scrolls it to the middle, if the text is on screen.
 * @param {number} line Counted from 1.
 */
export function selectLine(line) {
  const box = document.getElementById(TEXT_ID);
  if (!(box instanceof HTMLTextAreaElement)) return;
  const lines = box.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  box.focus();
  box.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  box.scrollTop = line * parseFloat(getComputedStyle(box).lineHeight) - box.clientHeight / 2;
}

/** The draft, in the form that the user chose. It is empty until the server has sent one. */
export function DraftEditor() {
  const draft = useValue(["draft"]);
  if (!draft || isOutdated(draft.tables)) return h("div", { className: "tables" });
  if (draft.tables) return h(DraftTables, { tables: draft.tables });
  return h(DraftText, { source: draft.source });
}
