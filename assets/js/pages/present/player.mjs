// Plays a run: moves the day at state path ["day"], and reveals the chart up to it.
// With no day, the whole run shows. Nothing here asks the server or redraws the chart.

import { get, set, useValue } from "../../core/store.mjs";
import { dateOfDay } from "../../lib/dates.mjs";
import { nearestIndex } from "../../lib/numbers.mjs";
import { Segmented } from "../../ui/controls.mjs";
import { useFlag } from "../../ui/use-flag.mjs";

const h = React.createElement;
const [DAY, PLAYING, SPEED] = [["day"], ["playing"], ["speed"]];
const PLAYBACK = ["live", "presentation", "playback"];
const RUN_MS = 15000;
// A tab that was hidden carries on from where it was.
const LONGEST_STEP_MS = 250;
const SPEEDS = [
  [0.5, "½×"],
  [1, "1×"],
  [2, "2×"],
  [4, "4×"],
].map(([value, label]) => ({ value, label }));

function interpolated(xs, ys, x) {
  const next = xs.findIndex((each) => each > x);
  if (next < 1) return next ? ys.at(-1) : ys[0];
  return (
    ys[next - 1] + ((ys[next] - ys[next - 1]) * (x - xs[next - 1])) / (xs[next] - xs[next - 1])
  );
}

// Pauses `frames` away from the day shown.
export function step(frames) {
  const days = get(PLAYBACK)?.days;
  set(PLAYING, false);
  if (!days) return;
  const frame = nearestIndex(days, get(DAY) ?? days.at(-1)) + frames;
  set(DAY, days[Math.min(Math.max(frame, 0), days.length - 1)]);
}

export function show(day) {
  set(PLAYING, false);
  set(DAY, day);
}

export function toggle() {
  if (get(PLAYING)) return step(0);
  if (!get(PLAYBACK)) return;
  if (!(get(DAY) < get(PLAYBACK).days.at(-1))) set(DAY, 0);
  set(PLAYING, true);
}

// Each step starts from the day, so a new run from a dragged slider carries on from that day.
function play() {
  let before, request;
  function advance(now) {
    if (!get(PLAYING) || !get(PLAYBACK)) return;
    const { days, progress } = get(PLAYBACK);
    const elapsed = Math.min(now - (before ?? now), LONGEST_STEP_MS) * (get(SPEED) ?? 1);
    const reached = interpolated(days, progress, get(DAY)) + elapsed / RUN_MS;
    before = now;
    if (reached >= 1) return show(days.at(-1));
    set(DAY, interpolated(progress, days, reached));
    request = requestAnimationFrame(advance);
  }
  request = requestAnimationFrame(advance);
  return () => cancelAnimationFrame(request);
}

export function Transport({ hasDiagram }) {
  const { days } = useValue(PLAYBACK) ?? { days: [0, 1] };
  const day = useValue(DAY);
  const isPlaying = useValue(PLAYING);
  const startDate = useValue(["scenario", "start_date"]);
  const busiest = useValue(["live", "diagram", "run", "busiest"]);
  React.useEffect(() => (isPlaying ? play() : undefined), [isPlaying]);
  const isWhole = day === undefined;
  const last = days.length - 1;
  const frame = isWhole ? last : nearestIndex(days, day);
  const title = isWhole ? "All days" : `Day ${days[frame].toLocaleString("en-US")}`;
  const detail = isWhole
    ? hasDiagram && `diagram: day ${busiest}`
    : startDate && dateOfDay(startDate, days[frame]);
  const label = isPlaying ? "Pause" : "Play";
  return h(
    "div",
    { className: "transport field" },
    h("button", {
      className: `primary ${label.toLowerCase()}`,
      id: "play",
      "aria-label": label,
      title: `${label} (Space)`,
      onClick: toggle,
    }),
    h(
      "div",
      { className: "today" },
      h("b", { id: "today" }, title),
      detail && h("small", null, detail),
    ),
    h("input", {
      ...{ type: "range", min: 0, max: last, value: frame, style: { "--filled": frame / last } },
      ...{ "aria-label": "Day shown", "aria-valuetext": title },
      onChange: ({ target }) => show(days[target.valueAsNumber]),
    }),
    h(Segmented, { label: "Speed", path: SPEED, options: SPEEDS, fallback: 1 }),
    h(
      "button",
      { disabled: isWhole, title: "Show the whole run (End)", onClick: () => show(undefined) },
      "Show all",
    ),
  );
}

const findPlot = () => document.querySelector("#presented .js-plotly-plot");

// What `read` finds on the chart each time that Plotly has drawn it. Plotly loads late.
function usePlot(read) {
  const [found, setFound] = React.useState(null);
  React.useEffect(() => {
    const timer = setInterval(() => {
      const plot = findPlot();
      if (!plot?.on || !plot._fullLayout?._size) return;
      clearInterval(timer);
      plot.on("plotly_afterplot", () => setFound(read(plot)));
      setFound(read(plot));
    }, 50);
    return () => clearInterval(timer);
  }, []);
  return found;
}

// Plotly's own legend sets its entries in columns, which in large type take a third of the chart.
export function Legend() {
  const traces = usePlot((plot) => plot.data.map((trace) => ({ ...trace }))) ?? [];
  function entry(trace, index) {
    const { uid, name, line, marker, visible, showlegend, legendgroup } = trace;
    const isShown = visible !== "legendonly";
    const members = traces.flatMap((other, at) =>
      at === index || (legendgroup && other.legendgroup === legendgroup) ? [at] : [],
    );
    const onClick = () =>
      Plotly.restyle(findPlot(), { visible: isShown ? "legendonly" : true }, members);
    const style = {
      "--colour": line?.color ?? marker?.color,
      "--stroke": line?.dash === "solid" ? "solid" : line?.dash === "dash" ? "dashed" : "dotted",
    };
    return (
      showlegend !== false &&
      h("button", { key: uid ?? index, style, "aria-pressed": isShown, onClick }, unescaped(name))
    );
  }
  return h(
    "div",
    { className: "stage-legend", role: "group", "aria-label": "Curves shown" },
    traces.map(entry),
  );
}

// Undoes `plain` in figures/style.py.
const ENTITIES = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&#123;": "{", "&#36;": "$" };
const unescaped = (name = "") => name.replace(/&#?\w+;/g, (entity) => ENTITIES[entity] ?? entity);

// The style sheet clips the curves to #revealed, whose origin is the plotting area's corner.
export function Reveal() {
  const area = usePlot((plot) => ({ ...plot._fullLayout._size }));
  const playback = useValue(PLAYBACK);
  const day = useValue(DAY);
  const last = playback?.days.at(-1);
  const isPartial = Boolean(area) && day < last;
  useFlag("is-partly-hidden", isPartial);
  const at = (when) => (area.w * when) / last;
  const edge = h("rect", { x: -20, y: -20, width: isPartial ? at(day) + 20 : 9999, height: 9999 });
  const milestone = ({ key, day: when, text }) =>
    h(
      "div",
      {
        key,
        className: `milestone ${key} ${when < last / 2 ? "early" : "late"}`,
        style: { left: at(when) },
      },
      h("span", null, text),
    );
  return h(
    "div",
    {
      className: "reveal",
      style: area && { left: area.l, top: area.t, width: area.w, height: area.h },
    },
    h("svg", { width: 0, height: 0, "aria-hidden": true }, h("clipPath", { id: "revealed" }, edge)),
    area &&
      playback?.milestones.filter((mark) => !isPartial || isReached(mark, day)).map(milestone),
    isPartial &&
      h("div", { className: "day-line", style: { transform: `translateX(${at(day)}px)` } }),
  );
}

export const isReached = (milestone, day) => Math.round(milestone?.day) <= Math.round(day);
