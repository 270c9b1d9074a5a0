// Buttons that are bound to a path in the state, or to a command.

import { command } from "../core/server.mjs";
import { set, useValue } from "../core/store.mjs";

const h = React.createElement;

export function Segmented({ label, path, options, fallback = null, className = "segmented" }) {
  const current = JSON.stringify(useValue(path) ?? fallback);
  const button = ({ value, label: text }) => {
    const isChosen = JSON.stringify(value) === current;
    return h(
      "button",
      { key: text, "aria-pressed": isChosen, onClick: () => set(path, value ?? undefined) },
      text,
    );
  };
  return h("div", { className, role: "group", "aria-label": label }, options.map(button));
}

/** People or per cent. A chart with a run in shares has no people to show. */
export function UnitSwitch() {
  const options = [
    { value: false, label: "People" },
    { value: true, label: "%" },
  ];
  if (!useValue(["live", "inShares"])) {
    return h(Segmented, { label: "Unit", path: ["view", "percent"], options });
  }
  const title = "A population of 1 means shares, so the chart is in per cent";
  const button = ({ value, label }) =>
    h("button", { key: label, "aria-pressed": value, disabled: !value }, label);
  const group = { className: "segmented", role: "group", "aria-label": "Unit", title };
  return h("div", group, options.map(button));
}

export const Chips = (props) => h(Segmented, { ...props, className: "chips" });

export function Action({ command: name, argument = null, look, children }) {
  return h("button", { className: look, onClick: () => command(name, argument) }, children);
}
