// Text to copy. It goes through the selection, because plain HTTP has no clipboard API.

import { notify } from "../core/store.mjs";

const h = React.createElement;

export function CopyBox({ text, label }) {
  const box = React.useRef();
  function copy() {
    box.current.select();
    notify(document.execCommand("copy") ? "Copied." : "The text is selected: copy it with Ctrl+C.");
  }
  const rows = Math.min(text.split("\n").length, 10);
  return h(
    "div",
    { className: "copy-box" },
    h("textarea", {
      ref: box,
      value: text,
      rows,
      readOnly: true,
      wrap: "off",
      "aria-label": label,
    }),
    h("button", { onClick: copy }, "Copy"),
  );
}
