// What is wrong with the values, and notices about what has just happened.

import { dismiss, useValue } from "../core/store.mjs";
import { useFlag } from "./use-flag.mjs";

const h = React.createElement;

export function Problem() {
  const problems = Object.values(useValue(["problems"]));
  useFlag("has-problem", problems.length > 0);
  if (!problems.length) return null;
  const stale = h("span", null, " The chart shows the last values that worked.");
  return h("div", { className: "problem", role: "alert" }, h("strong", null, problems[0]), stale);
}

export function Notices() {
  const notice = ({ id, text, kind }) =>
    h(
      "div",
      { key: id, className: `notice ${kind}`, role: kind === "error" ? "alert" : undefined },
      h("span", null, text),
      h("button", { className: "icon", "aria-label": "Dismiss", onClick: () => dismiss(id) }, "×"),
    );
  return h(
    "div",
    { className: "notices", "aria-live": "polite" },
    useValue(["notices"]).map(notice),
  );
}
