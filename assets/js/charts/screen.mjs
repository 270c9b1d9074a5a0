// The server draws figures for a laptop. This adapts them to a phone and to a projector.
// A figure can give a phone short trace names in `meta.short`, and layout keys in `meta.phone`.

import { get } from "../core/store.mjs";

const narrow = matchMedia("(max-width: 900px)");
const large = matchMedia("(min-width: 1700px)");
const ROW_HEIGHT = 20;
const RIGHT_AXIS_EMS = 4.75;

function withFontSize(layout, size) {
  const sized = { ...layout, font: { ...layout.font, size } };
  for (const key of Object.keys(layout).filter((name) => /^[xy]axis/.test(name))) {
    sized[key] = { ...layout[key], title: { ...layout[key].title, font: { size } } };
  }
  return sized;
}

/**
 * Spaces the axes that other units have on the right, which `meta.rightAxes` lists by column.
 * @param {object} layout
 * @param {number} width The pixels that each column takes.
 * @returns {object} The layout, with a right margin that holds them.
 */
function withRightAxes(layout, width) {
  const spaced = { ...layout, margin: { ...layout.margin } };
  for (const [name, column] of Object.entries(layout.meta?.rightAxes ?? {})) {
    spaced[name] = { ...layout[name], shift: column * width };
    spaced.margin.r = Math.max(spaced.margin.r, (column + 1) * width);
  }
  return spaced;
}

function forPhone({ data, layout }) {
  // Beside the compartments' letters there is no room for other runs, which the page lists anyway.
  const hasLetters = data.some((trace) => trace.meta?.short.length < 2);
  const shorten = (trace) =>
    trace.meta?.short
      ? { ...trace, name: trace.meta.short }
      : hasLetters
        ? { ...trace, showlegend: false }
        : trace;
  const traces = data.map(shorten);
  const names = traces.filter((trace) => trace.showlegend !== false).map(({ name }) => name ?? "");
  const longest = Math.max(...names.map((name) => name.length), 1);
  const columns = Math.max(1, Math.min(names.length, Math.floor(innerWidth / (47 + 6 * longest))));
  const rows = layout.showlegend === false ? 0 : Math.ceil(names.length / columns);
  const legend = {
    ...{
      orientation: "h",
      entrywidthmode: "fraction",
      entrywidth: 0.99 / columns,
      traceorder: "normal",
    },
    ...{ xref: "container", x: 0, xanchor: "left", yref: "container", y: 0, yanchor: "bottom" },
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

const isPresenting = () => get(["page"]) === "present";
const rootFontSize = () => parseFloat(getComputedStyle(document.documentElement).fontSize);
const thickened = (trace, factor) =>
  trace.line?.width
    ? { ...trace, line: { ...trace.line, width: trace.line.width * factor } }
    : trace;

// The presentation's type grows with the screen, and the chart follows it.
function forStage({ data, layout }) {
  const rem = rootFontSize();
  const scale = rem / 14;
  const named = (trace) =>
    innerWidth <= 560 && trace.meta?.short ? { ...trace, name: trace.meta.short } : trace;
  // Plotly cuts more corners the thicker a line is.
  const smooth = (trace) =>
    trace.line ? { ...trace, line: { ...trace.line, simplify: false } } : trace;
  const dotted = (trace) =>
    trace.marker?.size
      ? { ...trace, marker: { ...trace.marker, size: trace.marker.size * scale } }
      : trace;
  const sized = withFontSize(layout, Math.round(0.9 * rem));
  const days = layout.xaxis.type === "linear" && { tickprefix: "day ", showtickprefix: "first" };
  return {
    data: data.map((trace) => named(dotted(smooth(thickened(trace, 1.4 * scale))))),
    layout: {
      ...sized,
      xaxis: {
        ...sized.xaxis,
        ...days,
        title: { text: "" },
        nticks: narrow.matches ? 5 : 8,
        tickangle: 0,
      },
      ...(sized.yaxis2 && { yaxis2: { ...sized.yaxis2, nticks: 3 } }),
      dragmode: false,
      hoverlabel: { ...layout.hoverlabel, font: { size: 0.8 * rem } },
      showlegend: false,
      margin: { l: 4.6 * rem, r: 1.3 * rem, t: 1.4 * rem, b: (days ? 1.8 : 2.9) * rem },
      annotations: layout.annotations.map((note) => ({
        ...note,
        yshift: (note.yshift ?? 0) * scale,
      })),
      shapes: layout.shapes.map((shape) => thickened(shape, 1.2 * scale)),
    },
  };
}

export const fitToScreen = (figure) => {
  const { data, layout } = forScreen(figure);
  const width = RIGHT_AXIS_EMS * layout.font?.size;
  return { data, layout: layout.meta?.rightAxes ? withRightAxes(layout, width) : layout };
};

function forScreen(figure) {
  if (isPresenting()) return forStage(figure);
  if (narrow.matches) return forPhone(figure);
  if (!large.matches) return figure;
  const margin = Object.fromEntries(
    Object.entries(figure.layout.margin).map(([side, size]) => [side, size * 1.23]),
  );
  return {
    data: figure.data.map((trace) => thickened(trace, 1.3)),
    layout: { ...withFontSize(figure.layout, 16), margin },
  };
}

export const watchScreen = (callback) => {
  [narrow, large].forEach((query) => query.addEventListener("change", callback));
  const onResize = () => isPresenting() && callback();
  addEventListener("resize", onResize);
  return () => {
    [narrow, large].forEach((query) => query.removeEventListener("change", callback));
    removeEventListener("resize", onResize);
  };
};
