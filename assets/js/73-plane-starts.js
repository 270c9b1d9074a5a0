// A click on the phase plane adds a start there, and a button clears them.
(() => {
  "use strict";
  const { get, set, useValue } = epidash;
  const MOST_SLIP_PIXELS = 6;

  function add(plot, { clientX, clientY }, path, most) {
    const plane = get(["live", "plane"]);
    const box = plot.querySelector(".nsewdrag")?.getBoundingClientRect();
    if (!plane || !box) return;
    const places = [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height];
    if (places.some((place) => place < 0 || place > 1)) return;
    const shares = [plot._fullLayout.xaxis, plot._fullLayout.yaxis].map(({ range: [low, high] }, axis) => {
      const people = Math.max(0, low + places[axis] * (high - low));
      return [plane.names[axis], Number((people / plane.population).toPrecision(4))];
    });
    // The oldest start makes way for the newest.
    set(path, [...(get(path) ?? []), Object.fromEntries(shares)].slice(-most));
  }

  epidash_widgets.PlaneStarts = function PlaneStarts({ graph, path, most }) {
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
          if (Math.hypot(clientX - event.clientX, clientY - event.clientY) <= MOST_SLIP_PIXELS) add(plot, event, path, most);
        },
      };
      const entries = Object.entries(listeners);
      entries.forEach(([type, listener]) => addEventListener(type, listener, true));
      return () => entries.forEach(([type, listener]) => removeEventListener(type, listener, true));
    }, [graph]);
    const label = count ? `Clear my starts (${count} of ${most})` : "Clear my starts";
    return React.createElement("button", { disabled: !count, onClick: () => set(path, undefined) }, label);
  };
})();
