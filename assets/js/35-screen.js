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
    // Beside the compartments' letters there is no room for other runs, which the page lists anyway.
    const hasLetters = data.some((trace) => trace.meta?.short.length < 2);
    const shorten = (trace) =>
      trace.meta?.short ? { ...trace, name: trace.meta.short } : hasLetters ? { ...trace, showlegend: false } : trace;
    const traces = data.map(shorten);
    const names = traces.filter((trace) => trace.showlegend !== false).map(({ name }) => name ?? "");
    const longest = Math.max(...names.map((name) => name.length), 1);
    const columns = Math.max(1, Math.min(names.length, Math.floor(innerWidth / (47 + 6 * longest))));
    const rows = Math.ceil(names.length / columns);
    const legend = {
      ...{ orientation: "h", entrywidthmode: "fraction", entrywidth: 0.99 / columns },
      ...{ xref: "container", x: 0, yref: "container", y: 0, yanchor: "bottom" },
    };
    const sized = withFontSize(layout, 11);
    const days = layout.xaxis.title.text === "Day" && { tickprefix: "day ", showtickprefix: "first" };
    return {
      data: traces,
      layout: {
        ...sized,
        xaxis: { ...sized.xaxis, ...days, title: { text: "" } },
        // A finger on the chart has to scroll the page.
        dragmode: false,
        legend: { ...layout.legend, ...legend },
        margin: { l: 54, r: 10, t: 22, b: 34 + rows * ROW_HEIGHT, autoexpand: false },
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
