// The list of pinned runs, and the form that pins one.

import { goTo } from "../core/address.mjs";
import { command } from "../core/server.mjs";
import { get, merge, set, useValue } from "../core/store.mjs";
import { CloseMenu } from "../ui/menu.mjs";
import { LONGEST_NAME, Remove, TextBox } from "./what-if.mjs";

const h = React.createElement;

export function Pins({ colours }) {
  const pins = useValue(["pins"]);
  // The baseline is a position, which moves when an earlier run goes.
  function keepBaseline(removed) {
    const baseline = get(["compare", "baseline"]);
    set(["compare", "baseline"], baseline === removed ? 0 : baseline - (baseline > removed));
  }
  function open(scenario) {
    merge({ scenario });
    goTo("explore");
  }
  const row = ({ name, scenario }, index) =>
    h(
      "li",
      { key: index },
      h("span", { className: "swatch", style: { background: colours[index] } }),
      h(TextBox, { path: ["pins", index, "name"], label: `Name of pinned run ${index + 1}` }),
      h(
        "button",
        { className: "link", "aria-label": `Open ${name}`, onClick: () => open(scenario) },
        "Open",
      ),
      h(Remove, {
        path: ["pins", index],
        label: `Remove ${name}`,
        onRemove: () => keepBaseline(index),
      }),
    );
  return h("ul", { className: "pins" }, pins.map(row));
}

export function PinForm() {
  const close = React.useContext(CloseMenu);
  async function onSubmit(event) {
    event.preventDefault();
    if (!(await command("pin", new FormData(event.target).get("name").toWellFormed()))) close();
  }
  const box = h("input", {
    type: "text",
    name: "name",
    autoFocus: true,
    autoComplete: "off",
    maxLength: LONGEST_NAME,
  });
  const label = h("label", null, "Name for this run", box);
  return h(
    "form",
    { className: "pin-form", onSubmit },
    label,
    h("button", { className: "primary" }, "Pin"),
  );
}
