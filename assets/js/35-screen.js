// The server draws figures for a laptop. This adapts them to a phone and to a projector.
// A figure can give a phone short trace names in `meta.short`, and layout keys in `meta.phone`.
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
    // Beside the compartments' letters there is no room for other runs, which the page lists anyway.
    const hasLetters = data.some((trace) => trace.meta?.short.length < 2);
    const shorten = (trace) =>
      trace.meta?.short ? { ...trace, name: trace.meta.short } : hasLetters ? { ...trace, showlegend: false } : trace;
    const traces = data.map(shorten);
    const names = traces.filter((trace) => trace.showlegend !== false).map(({ name }) => name ?? "");
    const longest = Math.max(...names.map((name) => name.length), 1);
    const columns = Math.max(1, Math.min(names.length, Math.floor(innerWidth / (47 + 6 * longest))));
    const rows = layout.showlegend === false ? 0 : Math.ceil(names.length / columns);
    const legend = {
      ...{ orientation: "h", entrywidthmode: "fraction", entrywidth: 0.99 / columns },
      ...{ xref: "container", x: 0, yref: "container", y: 0, yanchor: "bottom" },
    };
    const sized = withFontSize(layout, 11);
    // The legend takes the place of the day axis's title.
    const isDays = layout.xaxis?.title?.text === "Day";
    const days = isDays && { tickprefix: "day ", showtickprefix: "first", title: { text: "" } };
    const titleRoom = !isDays && layout.xaxis?.title?.text ? 18 : 0;
    return {
      data: traces,
      layout: {
        ...sized,
        xaxis: { ...sized.xaxis, ...days },
        // A finger on the chart has to scroll the page.
        dragmode: false,
        legend: { ...layout.legend, ...legend },
        margin: { l: 54, r: 10, t: 22, b: 34 + titleRoom + rows * ROW_HEIGHT, autoexpand: false },
        ...layout.meta?.phone,
      },
    };
  }

  epidash.fitToScreen = (figure) => {
    if (narrow.matches) return forPhone(figure);
    if (!large.matches) return figure;
    const margin = Object.fromEntries(Object.entries(figure.layout.margin).map(([side, size]) => [side, size * 1.23]));
    const thicker = (trace) => (trace.line?.width ? { ...trace, line: { ...trace.line, width: trace.line.width * 1.3 } } : trace);
    return { data: figure.data.map(thicker), layout: { ...withFontSize(figure.layout, 16), margin } };
  };

  epidash.watchScreen = (callback) => {
    [narrow, large].forEach((query) => query.addEventListener("change", callback));
    return () => [narrow, large].forEach((query) => query.removeEventListener("change", callback));
  };
})();
