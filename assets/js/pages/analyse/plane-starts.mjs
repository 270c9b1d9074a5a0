// A click on the phase plane adds a start there, as does a small form, and a button clears them.

import { get, set, useValue } from "../../core/store.mjs";
import { CloseMenu, Menu } from "../../ui/menu.mjs";

const h = React.createElement;
const MOST_SLIP_PIXELS = 6;

function addPeople(counts, path, maxStarts) {
  const { names, population } = get(["live", "plane"]);
  const shares = counts.map((people, axis) => [
    names[axis],
    Number((people / population).toPrecision(4)),
  ]);
  // The oldest start makes way for the newest.
  set(path, [...(get(path) ?? []), Object.fromEntries(shares)].slice(-maxStarts));
}

function add(plot, { clientX, clientY }, path, maxStarts) {
  const box = plot.querySelector(".nsewdrag")?.getBoundingClientRect();
  if (!get(["live", "plane"]) || !box) return;
  const places = [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height];
  if (places.some((place) => place < 0 || place > 1)) return;
  const axes = [plot._fullLayout.xaxis, plot._fullLayout.yaxis];
  addPeople(
    axes.map(({ range: [low, high] }, axis) => Math.max(0, low + places[axis] * (high - low))),
    path,
    maxStarts,
  );
}

function StartForm({ path, maxStarts }) {
  const close = React.useContext(CloseMenu);
  const plane = useValue(["live", "plane"]);
  function onSubmit(event) {
    event.preventDefault();
    addPeople(
      plane.boxes.map(({ scale }, axis) => scale * event.target.elements[axis].valueAsNumber),
      path,
      maxStarts,
    );
    close();
  }
  const box = ({ label }, key) =>
    h(
      "label",
      { key },
      label,
      h("input", {
        type: "number",
        min: 0,
        max: 1e11,
        step: "any",
        required: true,
        autoFocus: !key,
      }),
    );
  return (
    plane &&
    h(
      "form",
      { className: "pin-form start-form", onSubmit },
      plane.boxes.map(box),
      h("button", { className: "primary" }, "Add"),
    )
  );
}

export function PlaneStarts({ graph, path, maxStarts }) {
  const count = useValue(path)?.length ?? 0;
  React.useEffect(() => {
    // Plotly reports clicks on curves only, and covers the page while a button is down.
    let pressed;
    const listeners = {
      pointerdown(event) {
        const plot = event.button === 0 && event.target.closest?.(`#${graph} .js-plotly-plot`);
        pressed = plot && { plot, event };
      },
      pointerup({ clientX, clientY }) {
        if (!pressed) return;
        const { plot, event } = pressed;
        pressed = undefined;
        if (Math.hypot(clientX - event.clientX, clientY - event.clientY) <= MOST_SLIP_PIXELS)
          add(plot, event, path, maxStarts);
      },
    };
    const entries = Object.entries(listeners);
    entries.forEach(([type, listener]) => addEventListener(type, listener, true));
    return () => entries.forEach(([type, listener]) => removeEventListener(type, listener, true));
  }, [graph]);
  const label = count ? `Clear my starts (${count} of ${maxStarts})` : "Clear my starts";
  return h(
    "div",
    { className: "switches" },
    h(Menu, { label: "Add a start" }, h(StartForm, { path, maxStarts })),
    h("button", { disabled: !count, onClick: () => set(path, undefined) }, label),
  );
}
