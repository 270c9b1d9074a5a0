// What is wrong with the values, and notices about what has just happened.

import { dismiss, useValue } from "../core/store.mjs";
import { useFlag } from "./use-flag.mjs";

/** @import { Notice } from "../core/state.d.ts" */

const h = React.createElement;

/** Shows one of the page's problems. A refused entry is newer than what the server last saw. */
export function Problem() {
  const { server, ...ofFields } = useValue(["problems"]);
  const problems = [...Object.values(ofFields), server].filter(Boolean);
  useFlag("has-problem", problems.length > 0);
  if (!problems.length) return null;
  const stale = h("span", null, " The chart shows the last values that worked.");
  return h("div", { className: "problem", role: "alert" }, h("strong", null, problems[0]), stale);
}

/** Shows the notices. */
export function Notices() {
  const notices = useValue(["notices"]);
  // Of several waits, the one that says most.
  const [wait] = Object.values(useValue(["waits"]) ?? {}).sort((a, b) => b.length - a.length);
  return h(
    "div",
    { className: "notices", "aria-live": "polite" },
    notices.map(noticeBox),
    wait && h("div", { className: "notice wait" }, wait),
  );
}

/**
 * Draws one notice, with a button that dismisses it.
 * @param {Notice} notice
 */
function noticeBox({ id, text, kind }) {
  return h(
    "div",
    { key: id, className: `notice ${kind}`, role: kind === "error" ? "alert" : undefined },
    h("span", null, text),
    h("button", { className: "icon", "aria-label": "Dismiss", onClick: () => dismiss(id) }, "×"),
  );
}
