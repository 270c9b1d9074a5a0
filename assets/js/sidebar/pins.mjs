// The list of pinned runs, and the form that pins one.

import { goTo } from "../core/address.mjs";
import { command } from "../core/server.mjs";
import { get, set, useValue } from "../core/store.mjs";
import { CloseMenu } from "../ui/menu.mjs";
import { MAX_NAME_LENGTH, TextBox } from "./boxes.mjs";
import { replaceScenario } from "./holding.mjs";
import { Remove } from "./remove.mjs";

/** @import { Pin } from "../core/workspace.d.ts" */

const h = React.createElement;

/**
 * Lists the pinned runs, each of which can be renamed, opened or removed.
 * @param {{colours: string[]}} props The colour of each run's curve, by position.
 */
export function Pins({ colours }) {
  const rows = useValue(["pins"]).map((pin, index) =>
    h(PinRow, { key: index, pin, index, colour: colours[index] }),
  );
  return h("ul", { className: "pins" }, rows);
}

/** @param {{pin: Pin, index: number, colour: string}} props */
function PinRow({ pin, index, colour }) {
  function open() {
    replaceScenario(pin.scenario);
    goTo("explore");
  }
  return h(
    "li",
    null,
    h("span", { className: "swatch", style: { background: colour } }),
    h(TextBox, { path: ["pins", index, "name"], label: `Name of pinned run ${index + 1}` }),
    h("button", { className: "link", "aria-label": `Open ${pin.name}`, onClick: open }, "Open"),
    h(Remove, {
      path: ["pins", index],
      label: `Remove ${pin.name}`,
      onRemove: () => keepBaseline(index),
    }),
  );
}

/**
 * Keeps Compare's baseline on the same run. It is a position, which moves when an earlier run goes.
 * @param {number} removed The position of the run that was removed.
 */
function keepBaseline(removed) {
  const baseline = get(["compare", "baseline"]);
  if (baseline === removed) set(["compare", "baseline"], 0);
  else if (baseline > removed) set(["compare", "baseline"], baseline - 1);
}

/** Asks for a name and pins the current run. It closes its menu if that worked. */
export function PinForm() {
  const closeMenu = React.useContext(CloseMenu);

  /** @param {React.FormEvent<HTMLFormElement>} event */
  async function onSubmit(event) {
    event.preventDefault();
    const name = String(new FormData(event.currentTarget).get("name"));
    const problem = await command("pin", name.toWellFormed());
    if (!problem) closeMenu();
  }

  const box = h("input", {
    type: "text",
    name: "name",
    autoFocus: true,
    autoComplete: "off",
    maxLength: MAX_NAME_LENGTH,
  });
  return h(
    "form",
    { className: "pin-form", onSubmit },
    h("label", null, "Name for this run", box),
    h("button", { className: "primary" }, "Pin"),
  );
}
