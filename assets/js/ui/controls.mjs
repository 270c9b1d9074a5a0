// Buttons that are bound to a path in the state, or to a command.

import { command } from "../core/server.mjs";
import { set, useValue } from "../core/store.mjs";

/** @import { Path } from "../core/state.d.ts" */

/**
 * @typedef {object} SegmentedProps
 * @property {string} label Names the row for a screen reader.
 * @property {Path} path
 * @property {readonly {value: unknown, label: string}[]} options A value of null removes the key.
 * @property {unknown} [fallback] The value that counts as chosen while the state has none.
 * @property {string} [className]
 */

const h = React.createElement;
const UNIT_OPTIONS = [
  { value: false, label: "People" },
  { value: true, label: "%" },
];

/**
 * A row of buttons, each of which stores its value at `path`.
 * @param {SegmentedProps} props
 */
export function Segmented({ label, path, options, fallback = null, className = "segmented" }) {
  // A value can be an object, so values are compared as JSON.
  const current = JSON.stringify(useValue(path) ?? fallback);
  const buttons = options.map(({ value, label: text }) => {
    const isChosen = JSON.stringify(value) === current;
    const onClick = () => set(path, value ?? undefined);
    return h("button", { key: text, "aria-pressed": isChosen, onClick }, text);
  });
  return h("div", { className, role: "group", "aria-label": label }, buttons);
}

/**
 * A Segmented whose buttons stand apart.
 * @param {SegmentedProps} props
 */
export function Chips(props) {
  return h(Segmented, { ...props, className: "chips" });
}

/** Switches the chart between people and per cent. A run in shares has no people to show. */
export function UnitSwitch() {
  const inShares = useValue(["live", "inShares"]);
  if (!inShares) {
    return h(Segmented, { label: "Unit", path: ["view", "percent"], options: UNIT_OPTIONS });
  }
  const title = "A population of 1 means shares, so the chart is in per cent";
  const buttons = UNIT_OPTIONS.map(({ value: isPercent, label }) =>
    h("button", { key: label, "aria-pressed": isPercent, disabled: !isPercent }, label),
  );
  return h("div", { className: "segmented", role: "group", "aria-label": "Unit", title }, buttons);
}

/**
 * A button that runs a command on the server. `look` is its class.
 * @param {{command: string, argument?: unknown, look?: string, children?: React.ReactNode}} props
 */
export function Action({ command: name, argument = null, look, children }) {
  return h("button", { className: look, onClick: () => command(name, argument) }, children);
}
