// Handles on the chart that drag an intervention's start and end.

import { get, useValue } from "../../core/store.mjs";
import { isRepeating, setDay } from "../../sidebar/what-if.mjs";

const h = React.createElement;
const MS_PER_DAY = 86400000;
// These match the rows in which overlays.py writes the labels.
const [ROWS, ROW_PIXELS] = [5, 24];
const KEY_STEPS = {
  ArrowLeft: -1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

// Where the day axis is on screen, and which days it spans at the current zoom.
function useDayAxis() {
  const [axis, setAxis] = React.useState(null);
  React.useEffect(() => {
    let plot;
    function measure() {
      const { xaxis, _size: size } = plot._fullLayout;
      const origin = Date.parse(get(["scenario", "start_date"]));
      const day = (value) =>
        xaxis.type === "date" ? (xaxis.r2l(value) - origin) / MS_PER_DAY : value;
      const [first, last] = xaxis.range.map(day);
      const next = { left: size.l, width: size.w, bottom: size.t + size.h, first, last };
      setAxis((now) => (JSON.stringify(now) === JSON.stringify(next) ? now : next));
    }
    // Plotly loads late, and gives no sign of it.
    const timer = setInterval(() => {
      plot = document.querySelector("#curves .js-plotly-plot");
      if (!plot?._fullLayout?.xaxis) return;
      clearInterval(timer);
      plot.on("plotly_afterplot", measure);
      measure();
    }, 100);
    return () => clearInterval(timer);
  }, []);
  return axis;
}

function Handle({ path, item, edge, row, axis, days }) {
  const isEndless = edge === "end" && item.end == null;
  const day = isEndless ? days : item[edge];
  const lowest = edge === "end" ? Math.floor(item.start) + 1 : 0;
  const repeats = isRepeating(path, item);
  // A repeating spell moves as a whole, and ends before the next begins.
  const latest = repeats
    ? { start: days, end: Math.floor(item.start + item.every) }
    : { start: Math.ceil(item.end ?? Infinity) - 1, end: days };
  const highest = Math.min(latest[edge], days);
  const place = (day - axis.first) / (axis.last - axis.first);
  if (!(place >= -1e-6 && place <= 1 + 1e-6) || lowest > highest) return null;

  function moveTo(wanted) {
    const next = Math.min(Math.max(Math.round(wanted), lowest), highest);
    // An end dragged to the edge of the chart is no end.
    setDay([...path, edge], edge === "end" && next >= days && !repeats ? undefined : next);
  }
  function onPointerMove({ currentTarget, pointerId, clientX }) {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const left = currentTarget.parentElement.getBoundingClientRect().left + axis.left;
    const share = Math.min(Math.max((clientX - left) / axis.width, 0), 1);
    const wanted = axis.first + share * (axis.last - axis.first);
    moveTo(Math.min(Math.max(wanted, Math.ceil(axis.first - 1e-6)), Math.floor(axis.last + 1e-6)));
  }
  function onKeyDown(event) {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    moveTo(day + KEY_STEPS[event.key]);
  }
  const label = `${edge === "end" ? "End" : "Start"} of ${item.name || "the intervention"}`;
  const valueText = isEndless ? "no end" : `day ${day}`;
  return h("div", {
    className: isEndless ? "handle endless" : "handle",
    style: {
      left: axis.left + place * axis.width,
      top: axis.bottom - ROW_PIXELS * ((row % ROWS) + 0.7),
    },
    role: "slider",
    tabIndex: 0,
    title: `${label}: drag to move`,
    "aria-label": label,
    "aria-valuemin": lowest,
    "aria-valuemax": highest,
    "aria-valuenow": day,
    "aria-valuetext": valueText,
    onPointerDown: ({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId),
    onPointerMove,
    onKeyDown,
  });
}

export function Handles() {
  const axis = useDayAxis();
  const days = useValue(["scenario", "days"]);
  const lists = {
    interventions: useValue(["scenario", "interventions"]),
    pulses: useValue(["scenario", "pulses"]),
  };
  const items = Object.entries(lists).flatMap(([kind, list]) =>
    list.map((item, index) => ({
      item,
      path: ["scenario", kind, index],
      lasts: kind !== "pulses" || item.every,
    })),
  );
  const handles = ({ item, path, lasts }, row) =>
    (lasts ? ["start", "end"] : ["start"]).map((edge) =>
      h(Handle, { key: [...path, edge].join(), path, item, edge, row, axis, days }),
    );
  const className = items.length > 2 * ROWS ? "handles crowded" : "handles";
  return h("div", { className }, axis && items.flatMap(handles));
}
