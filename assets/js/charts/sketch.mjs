// Moves a time chart's curves and marks to new values inside Plotly's own drawing, which takes a
// tenth of the time of a redraw. Plotly redraws once the values rest, with fresh ticks and hover.

// Past this, the old ticks would be too crowded or too few.
const MOST_STRETCH = 1.6;
const FLAT_PIXELS = 0.1;
const FAR_PIXELS = 1e5;
const LETTER_WIDTH = 0.55;
const PLACES = ["x", "y", "x0", "x1", "y0", "y1"];
const ARRAYS = { f4: Float32Array, f8: Float64Array };

function numbers(packed) {
  if (!packed?.bdata) return packed;
  const text = atob(packed.bdata);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new ARRAYS[packed.dtype](bytes.buffer);
}

// A label's last words can be swapped. Its markup and escapes cannot.
const split = (text = "") => text.match(/^(.*[>;])?(.*)$/s).slice(1);

function isSimple({ type, mode, x, y, fill = "tozeroy", line, marker }) {
  const isPlain =
    type === "scatter" && fill === "tozeroy" && !line?.shape && !Array.isArray(marker?.symbol);
  return (
    isPlain &&
    ["lines", "markers"].includes(mode) &&
    [x, y].every((v) => Array.isArray(v) || v?.dtype in ARRAYS)
  );
}

// A figure as what may move and a key to all that may not, or null where none of it can move.
export function outline({ data, layout }) {
  const { shapes = [], annotations = [], ...rest } = layout;
  if (layout.hovermode !== "x unified" || !layout.xaxis?.range || !data.every(isSimple))
    return null;
  const traces = data.map((trace) => ({ ...trace, x: numbers(trace.x), y: numbers(trace.y) }));
  const fixed = (part) =>
    Object.entries(part).filter(([name]) => !PLACES.includes(name) && name !== "hovertemplate");
  const key = JSON.stringify([
    traces.map((trace) => [
      fixed(trace),
      trace.mode === "markers" && Array.from(trace.y, Number.isFinite),
    ]),
    shapes.map(fixed),
    annotations.map((note) => fixed({ ...note, text: split(note.text)[0] })),
    rest,
  ]);
  return {
    key,
    traces,
    shapes: structuredClone(shapes),
    annotations: structuredClone(annotations),
  };
}

function extent({ traces, shapes }, axis) {
  const isOn = (id) => (id ?? "y") === axis._id;
  const lists = traces.filter((t) => isOn(t.yaxis) && t.visible !== "legendonly").map((t) => t.y);
  let [low, high] = [Infinity, -Infinity];
  for (const list of [...lists, ...shapes.filter((s) => isOn(s.yref)).map((s) => [s.y0, s.y1])]) {
    for (const value of list) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return axis.type === "log" ? [Math.log10(low), Math.log10(high)] : [Math.min(low, 0), high];
}

// From a value to pixels below the axis's top, with the padding that Plotly gave the old values.
function scaleFor(axis, before, after) {
  const [[oldLow, oldHigh], [low, high]] = axis.autorange
    ? [before, after].map((o) => extent(o, axis))
    : [
        [0, 1],
        [0, 1],
      ];
  const stretch = (oldHigh - oldLow) / (high - low);
  if (!(stretch < MOST_STRETCH && stretch > 1 / MOST_STRETCH)) return null;
  const [zero, unit] = [axis._b + axis._m * (oldLow - low * stretch), axis._m * stretch];
  const linear = (value) => zero + unit * value;
  return {
    axis,
    linear,
    pixel: axis.type === "log" ? (value) => linear(Math.log10(value)) : linear,
  };
}

// Leaves out points that lie on the line between their neighbours. Painting them is the slow part.
function segments({ x, y }, across, up) {
  const found = [];
  let points, from, least, most;
  for (let i = 0; i < x.length; i++) {
    const point = [
      across._b + across._m * x[i],
      Math.max(-FAR_PIXELS, Math.min(up.pixel(y[i] ?? NaN), FAR_PIXELS)),
    ];
    if (Number.isNaN(point[1])) {
      points = undefined;
      continue;
    }
    if (!points) found.push((points = []));
    const slope = points.length > 1 ? (point[1] - from[1]) / (point[0] - from[0]) : NaN;
    if (slope >= least && slope <= most) points.pop();
    else [from, least, most] = [points.at(-1) ?? point, -Infinity, Infinity];
    points.push(point);
    const [run, rise] = [point[0] - from[0], point[1] - from[1]];
    least = run > 0 ? Math.max(least, (rise - FLAT_PIXELS) / run) : Infinity;
    most = Math.min(most, (rise + FLAT_PIXELS) / run);
  }
  return found;
}

const through = (points) =>
  `M${points.map(([x, y]) => `${x.toFixed(2)},${y.toFixed(2)}`).join("L")}`;

function moveTrace(group, trace, across, up) {
  if (trace.mode === "markers") {
    for (const dot of group.querySelectorAll(".point")) {
      const { i } = dot.__data__;
      dot.setAttribute("transform", `translate(${across.l2p(trace.x[i])},${up.pixel(trace.y[i])})`);
    }
    return;
  }
  const parts = segments(trace, across, up);
  group
    .querySelectorAll(".js-line")
    .forEach((path, i) => path.setAttribute("d", i ? "" : parts.map(through).join("")));
  const floor = (part) => [
    [part.at(-1)[0], up.linear(0)],
    [part[0][0], up.linear(0)],
  ];
  group
    .querySelector(".js-fill")
    ?.setAttribute("d", parts.map((part) => `${through([...part, ...floor(part)])}Z`).join(""));
}

function shift(element, x, y, isShown = true) {
  element.classList.add("sketched");
  Object.assign(element.style, { translate: `${x}px ${y}px`, visibility: isShown ? "" : "hidden" });
}

function moveTicks(plot, { axis, linear }) {
  for (const tick of plot.querySelectorAll(`.${axis._id}tick, .${axis._id}grid`)) {
    const place = linear(tick.__data__.x);
    shift(tick, 0, place - axis.l2p(tick.__data__.x), place > -1 && place < axis._length + 1);
  }
}

function moveMarks(plot, before, after, scales) {
  const { xaxis, _size: size, font } = plot._fullLayout;
  const left = (value, ref) =>
    ref === "paper" ? size.l + size.w * value : xaxis._offset + xaxis.l2p(value);
  const top = (value, ref = "y", way = "pixel") =>
    ref === "paper"
      ? size.t + size.h * (1 - value)
      : scales[ref].axis._offset + scales[ref][way](value);
  for (const path of plot.querySelectorAll(".shapelayer path[data-index]")) {
    const { type, xref, yref, x0, x1, y0, y1 } = after.shapes[path.dataset.index];
    const [a, b, c, d] = [left(x0, xref), top(y0, yref), left(x1, xref), top(y1, yref)];
    path.setAttribute("d", type === "rect" ? `M${a},${b}H${c}V${d}H${a}Z` : `M${a},${b}L${c},${d}`);
  }
  for (const element of plot.querySelectorAll(".annotation")) {
    const [old, note] = [before, after].map(
      ({ annotations }) => annotations[element.dataset.index],
    );
    const words = element.querySelector("text");
    if (!words) continue;
    const [was, now] = [element.dataset.words ?? split(old.text)[1], split(note.text)[1]];
    const node = words.lastChild;
    if (was && node?.data?.endsWith(was))
      node.data = node.data.slice(0, -was.length) + (element.dataset.words = now);
    const growth = (note.text.length - old.text.length) * LETTER_WIDTH * font.size;
    const aside = ({ left: 0.5, right: -0.5 }[note.xanchor] ?? 0) * growth;
    const { axis } = scales[note.yref ?? "y"] ?? {};
    const drop = axis
      ? top(note.y, axis._id, "linear") - axis._offset - axis.l2p(old.y)
      : size.h * (old.y - note.y);
    shift(element, left(note.x, note.xref) - left(old.x, old.xref) + aside, drop);
  }
}

function forget(plot) {
  for (const element of plot.querySelectorAll(".sketched")) {
    element.classList.remove("sketched");
    Object.assign(element.style, { translate: "", visibility: "" });
  }
}

// Whether the drawing of the outline `before` could be moved to `after`.
export function sketch(plot, before, after) {
  const layout = plot._fullLayout;
  const ids = layout._subplots.yaxis;
  const scales = Object.fromEntries(
    ids.map((id) => [id, scaleFor(layout[`yaxis${id.slice(1)}`], before, after)]),
  );
  if (before.key !== after.key || ids.some((id) => !scales[id])) return false;
  if (!plot.querySelector(".sketched")) plot.once("plotly_afterplot", () => forget(plot));
  for (const group of plot.querySelectorAll(".scatterlayer .trace")) {
    const trace = after.traces[group.__data__[0].trace.index];
    moveTrace(group, trace, layout.xaxis, scales[trace.yaxis ?? "y"]);
  }
  ids.forEach((id) => moveTicks(plot, scales[id]));
  moveMarks(plot, before, after, scales);
  return true;
}
