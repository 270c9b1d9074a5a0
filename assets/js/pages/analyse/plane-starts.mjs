// The user's own starts on the phase plane. A click or a form adds one, and a button clears them.

import { get, set, useValue } from "../../core/store.mjs";
import { CloseMenu, Menu } from "../../ui/menu.mjs";
import { watchClicks } from "./plane-clicks.mjs";

/** @import { Path } from "../../core/state.d.ts" */
/** @import { StartBox } from "./state.d.ts" */
/** @typedef {Record<string, number>} Start Amounts per person in two compartments. */

const h = React.createElement;
const MAX_AMOUNT = 1e11;
// More digits would only make links longer.
const STORED_DIGITS = 4;

/**
 * The buttons that add and clear starts. While they are shown, a click on the graph adds one too.
 * @param {object} props
 * @param {string} props.graph The graph's id.
 * @param {Path} props.path Where the starts are stored.
 * @param {number} props.maxStarts
 */
export function PlaneStarts({ graph, path, maxStarts }) {
  /** @type {Start[] | undefined} */
  const starts = useValue(path);
  /** @param {number[]} amounts */
  const onAdd = (amounts) => addStart(amounts, path, maxStarts);
  React.useEffect(() => watchClicks(graph, onAdd), [graph]);
  const count = starts?.length ?? 0;
  const label = count ? `Clear my starts (${count} of ${maxStarts})` : "Clear my starts";
  return h(
    "div",
    { className: "switches" },
    h(Menu, { label: "Add a start" }, h(StartForm, { onAdd })),
    h("button", { disabled: !count, onClick: () => set(path, undefined) }, label),
  );
}

/**
 * Stores a start. If the list is full, the oldest start makes way.
 * @param {number[]} amounts In the compartment across, then in the one up.
 * @param {Path} path
 * @param {number} maxStarts
 */
function addStart(amounts, path, maxStarts) {
  const plane = get(["live", "plane"]);
  if (!plane) return;
  const perPerson = amounts.map((amount) => (amount / plane.population).toPrecision(STORED_DIGITS));
  const start = Object.fromEntries(
    plane.names.map((name, axis) => [name, Number(perPerson[axis])]),
  );
  /** @type {Start[] | undefined} */
  const earlier = get(path);
  set(path, [...(earlier ?? []), start].slice(-maxStarts));
}

/**
 * Asks for the two amounts of a start, for those who cannot or would rather not click.
 * @param {{onAdd: (amounts: number[]) => void}} props
 */
function StartForm({ onAdd }) {
  const closeMenu = React.useContext(CloseMenu);
  const plane = useValue(["live", "plane"]);
  if (!plane) return null;
  const { boxes } = plane;

  /** @param {React.FormEvent<HTMLFormElement>} event */
  function onSubmit(event) {
    event.preventDefault();
    const inputs = event.currentTarget.querySelectorAll("input");
    onAdd(boxes.map(({ scale }, axis) => scale * inputs[axis].valueAsNumber));
    closeMenu();
  }
  return h(
    "form",
    { className: "pin-form start-form", onSubmit },
    boxes.map(amountBox),
    h("button", { className: "primary" }, "Add"),
  );
}

/**
 * @param {StartBox} box
 * @param {number} axis
 */
function amountBox({ label }, axis) {
  const input = h("input", {
    type: "number",
    min: 0,
    max: MAX_AMOUNT,
    step: "any",
    required: true,
    autoFocus: axis === 0,
  });
  return h("label", { key: axis }, label, input);
}
