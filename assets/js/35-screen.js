// The server draws figures for a laptop. This adapts them to a phone and to a projector.
(() => {
  "use strict";
  const narrow = matchMedia("(max-width: 900px)");
  const large = matchMedia("(min-width: 1700px)");
  const ROW_HEIGHT = 20;

  function withFontSize(layout, size) {
    const sized = { ...layout, font: { ...layout.font, size } };
    for (const key of Object.keys(layout).filter((name) => /^[xy]axis/.test(name))) {
      sized[key] = { ...layout[key], title: { ...layout[key].title, font: { size } } };
    }
    return sized;
  }

  function forPhone({ data, layout }) {
    const traces = data.map((trace) => ({ ...trace, name: trace.meta?.short ?? trace.name }));
    const names = traces.filter((trace) => trace.showlegend !== false).map(({ name }) => name ?? "");
    const widths = names.map((name) => 40 + 7 * name.length);
    const room = innerWidth - 12;
    const columns = Math.max(1, Math.floor(room / Math.max(...widths)));
    const rows = widths.reduce((a, b) => a + b, 0) < room ? 1 : Math.ceil(names.length / columns);
    const legend = { orientation: "h", xref: "container", x: 0, yref: "container", y: 0, yanchor: "bottom" };
    return {
      data: traces,
      layout: {
        ...withFontSize(layout, 11),
        // A finger on the chart has to scroll the page.
        dragmode: false,
        legend: { ...layout.legend, ...legend },
        margin: { l: 54, r: 10, t: 22, b: 42 + rows * ROW_HEIGHT, autoexpand: false },
      },
    };
  }

  epidash.fitToScreen = (figure) => {
    if (narrow.matches) return forPhone(figure);
    if (!large.matches) return figure;
    const margin = { l: 84, r: 20, t: 32, b: 54 };
    const thicker = (trace) => (trace.line ? { ...trace, line: { ...trace.line, width: trace.line.width * 1.3 } } : trace);
    return { data: figure.data.map(thicker), layout: { ...withFontSize(figure.layout, 16), margin } };
  };

  epidash.watchScreen = (callback) => {
    [narrow, large].forEach((query) => query.addEventListener("change", callback));
    return () => [narrow, large].forEach((query) => query.removeEventListener("change", callback));
  };
})();
