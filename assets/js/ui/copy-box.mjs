// A box of text with a button that copies it.

import { notify } from "../core/store.mjs";
import { copyFromBox } from "../lib/clipboard.mjs";

const h = React.createElement;
const MAX_ROWS = 10;

/**
 * Shows text to copy. `label` names the box for a screen reader.
 * @param {{text: string, label: string}} props
 */
export function CopyBox({ text, label }) {
  /** @type {React.RefObject<HTMLTextAreaElement>} */
  const ref = React.useRef(null);
  function copy() {
    const isCopied = ref.current && copyFromBox(ref.current);
    notify(isCopied ? "Copied." : "The text is selected: copy it with Ctrl+C.");
  }
  const rows = Math.min(text.split("\n").length, MAX_ROWS);
  return h(
    "div",
    { className: "copy-box" },
    h("textarea", { ref, value: text, rows, readOnly: true, wrap: "off", "aria-label": label }),
    h("button", { onClick: copy }, "Copy"),
  );
}
