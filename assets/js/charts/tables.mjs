// Turns a drawn Plotly chart into tables, so that every chart has one without a second source of numbers.
// A figure whose axis titles do not name its quantities lists them by axis in `meta.quantities`.

import { format } from "../lib/numbers.mjs";

const MOST_ROWS = 75;
const MOST_COLUMNS = 16;
const MS_PER_DAY = 86400000;
const DATE = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });

// Plotly's labels are markup in which users' text is escaped. A parsed document runs nothing.
const words = (markup = "") =>
  new DOMParser().parseFromString(String(markup).replaceAll("<br>", " "), "text/html").body
    .textContent;
const isDrawn = (value) => typeof value === "string" || Number.isFinite(value);
const rises = (values) =>
  values.every((value, i) => Number.isFinite(value) && (!i || value >= values[i - 1]));

function sampled(count, most) {
  const stride = Math.ceil(count / most);
  return [...Array(count).keys()].filter((index) => index % stride === 0 || index === count - 1);
}

function cellWriter(axis) {
  const named = new Map(
    axis.tickmode === "array" ? Array.from(axis.tickvals, (v, i) => [v, axis.ticktext?.[i]]) : [],
  );
  return (value) => {
    if (!isDrawn(value)) return "–";
    if (axis.type === "date") return DATE.format(axis.d2c(value));
    if (typeof value === "string" || (axis.type !== "log" && named.get(value)))
      return words(named.get(value) ?? value);
    if (axis.tickformat?.endsWith("%")) return `${number(100 * value)}%`;
    const isTiny = axis.type === "linear" && axis.range[1] >= 100 && value > 0 && value < 0.01;
    if (isTiny && axis.ticksuffix !== "%") return "under 0.01";
    // A unit may be small throughout, so what rounds to 0 depends on the axis.
    const top = axis.type === "log" ? 0 : Math.max(...axis.range.map(Math.abs));
    return number(value, 1e-6 * Math.min(top, 1)) + (axis.ticksuffix ?? "");
  };
}
const number = (value, least = 1e-6) => (Math.abs(value) < least ? "0" : format(value, true));

function roundPlaces(first, last, unit) {
  const least = (last - first) / unit / MOST_ROWS;
  const power = 10 ** Math.floor(Math.log10(least));
  const step =
    unit *
    Math.max(
      [1, 2, 5, 10].find((m) => m * power >= least) * power,
      last - first >= 10 * unit ? 1 : 0,
    );
  const origin = unit === 1 ? Math.ceil(first / step) * step : first;
  const places = Array.from(
    { length: Math.floor((last - origin) / step + 1e-9) + 1 },
    (_, i) => origin + i * step,
  );
  return last - places.at(-1) > step * 1e-6 ? [...places, last] : places;
}

// The height of a line at `place`. At a jump, that is the height after it.
function heightAt({ x, y }, place) {
  const before = x.findLastIndex((value) => value <= place + Math.abs(place) * 1e-7);
  if (before < 0) return NaN;
  if (place - x[before] <= Math.abs(place) * 1e-7) return y[before];
  return (
    y[before] + ((y[before + 1] - y[before]) * (place - x[before])) / (x[before + 1] - x[before])
  );
}

// A band is drawn as two lines of one name, or as one outline that runs there and back.
function edges(series, next, previous) {
  const { name, x, y, fill } = series;
  if (fill === "toself") {
    const half = x.length / 2;
    const sides = [
      { x: x.slice(0, half), y: y.slice(0, half) },
      { x: x.slice(half).reverse(), y: y.slice(half).reverse() },
    ];
    const total = (side) => side.y.reduce((sum, value) => sum + (value || 0), 0);
    return sides
      .sort((a, b) => total(a) - total(b))
      .map((side, i) => ({ ...series, ...side, name: `${name}, ${i ? "to" : "from"}` }));
  }
  if (next?.fill === "tonexty") return [{ ...series, name: `${next.name}, from` }];
  return [fill === "tonexty" && previous ? { ...series, name: `${name}, to` } : series];
}

function sharedTable(group, places, valueAt) {
  const { across, acrossTitle } = group[0];
  return {
    caption: group[0].upTitle,
    columns: [
      acrossTitle || "Name",
      ...group.map((series) => series.name || series.upTitle || "Value"),
    ],
    rows: places.map((place) => [
      across(place),
      ...group.map((series) => series.up(valueAt(series, place))),
    ]),
  };
}

function lineTable(lines) {
  const own = [...new Set(lines.flatMap((line) => line.x))].sort((a, b) => a - b);
  const isFew = own.length <= MOST_ROWS;
  if (isFew) return sharedTable(lines, own, heightAt);
  const tops = lines.map(({ x, y }) => {
    const highest = Math.max(...y.filter(Number.isFinite));
    return highest > 1.01 * y.at(-1) ? x[y.indexOf(highest)] : own[0];
  });
  const places = new Set([...roundPlaces(own[0], own.at(-1), lines[0].unit), ...tops]);
  return sharedTable(
    lines,
    [...places].sort((a, b) => a - b),
    heightAt,
  );
}

function barTable(bars) {
  const places = [...new Set(bars.flatMap((bar) => bar.x))];
  return sharedTable(bars, places, ({ x, y }, place) => y[x.indexOf(place)]);
}

function pointTable({ name, x, y, across, up, acrossTitle, upTitle }) {
  const points = x.map((value, i) => [value, y[i]]).filter((point) => point.every(isDrawn));
  const rows = sampled(points.length, 5 * MOST_ROWS).map((i) => [
    across(points[i][0]),
    up(points[i][1]),
  ]);
  return { caption: name, columns: [acrossTitle, upTitle || "Value"], rows };
}

function gridTable({ trace, across, up, acrossTitle, upTitle }) {
  const { z, x, y, x0, dx, y0, dy } = trace;
  const columns = sampled(z[0].length, MOST_COLUMNS);
  const cell = (value) =>
    Number.isFinite(value) ? number(value) + (trace.colorbar?.ticksuffix ?? "") : "–";
  return {
    caption: [words(trace.colorbar?.title?.text), acrossTitle && `across: ${acrossTitle}`]
      .filter(Boolean)
      .join("; "),
    columns: [upTitle || "Name", ...columns.map((i) => across(x?.[i] ?? x0 + i * dx))],
    rows: sampled(z.length, MOST_ROWS).map((row) => [
      up(y?.[row] ?? y0 + row * dy),
      ...columns.map((i) => cell(z[row][i])),
    ]),
  };
}

function describe(trace, layout) {
  const axes = [trace.xaxis, trace.yaxis].map((id) => layout[`${id[0]}axis${id.slice(1)}`]);
  const values = [trace.x, trace.y].map((list) => Array.from(list ?? []));
  if (trace.orientation === "h") [axes, values].forEach((pair) => pair.reverse());
  const isDate = axes[0].type === "date";
  const [acrossTitle, upTitle] = axes.map((axis) =>
    words(layout.meta?.quantities?.[axis._id] ?? axis.title?.text).replace(/^Click to enter.*/, ""),
  );
  return {
    ...{ trace, fill: trace.fill, upTitle, unit: isDate ? MS_PER_DAY : 1 },
    ...{ x: isDate ? values[0].map((value) => axes[0].d2c(value)) : values[0], y: values[1] },
    ...{ across: cellWriter(axes[0]), up: cellWriter(axes[1]) },
    name: /^trace \d+$/.test(trace.name) ? "" : words(trace.name),
    acrossTitle: acrossTitle || (isDate ? "Date" : axes[0].tickprefix === "day " ? "Day" : ""),
  };
}

export const chartTables = ({ _fullData: traces, _fullLayout: layout }) => {
  const hasNumbers = (t) => t.visible && t.mode !== "text" && t.type !== "contour";
  const all = traces.filter(hasNumbers).map((trace) => describe(trace, layout));
  const isDecoration = ({ trace, name }) =>
    trace.hoverinfo === "skip" && !/, (from|to)$/.test(name);
  const series = all
    .flatMap((each, i) => edges(each, all[i + 1], all[i - 1]))
    .filter((each) => !isDecoration(each));
  const take = (test) =>
    series
      .filter((each) => !each.isTaken && test(each))
      .map((each) => Object.assign(each, { isTaken: true }));
  const grids = take(({ trace }) => trace.type === "heatmap");
  const bars = take(({ trace }) => trace.type === "bar");
  const lines = take(({ trace, x }) => trace.mode === "lines" && x.length > 1 && rises(x));
  const points = take(
    ({ name, trace }) => name || trace.mode.includes("lines") || trace.x.length > 8,
  );
  const panels = [...new Set(lines.map((line) => line.upTitle))].map((title) =>
    lines.filter((line) => line.upTitle === title),
  );
  const tables = [
    ...panels.map(lineTable),
    bars.length && barTable(bars),
    ...grids.map(gridTable),
    ...points.map(pointTable),
  ];
  return tables.filter((table) => table?.rows?.length);
};
