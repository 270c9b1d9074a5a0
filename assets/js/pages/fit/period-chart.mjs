// The chart of all the data, with a handle for each end of the period.

import { plotArea, watchPlot } from "../../charts/plotly-adapter.mjs";
import { useValue } from "../../core/store.mjs";
import { formatDate, MS_PER_DAY } from "../../lib/dates.mjs";
import { clamped } from "../../lib/numbers.mjs";
import { daysOfKey, periodOf, withEnd } from "./period-days.mjs";
import { choosePeriod } from "./period.mjs";
import { FitChart } from "./readouts.mjs";

/** @import { PlotArea } from "../../charts/plotly-adapter.mjs" */
/** @import { Overview, Period } from "./setup.d.ts" */
/**
 * @typedef {object} Drag
 * @property {number} anchor The day at the end that stays.
 * @property {number} startX Where the pointer went down.
 * @property {Period} [period] It is set once the pointer has moved.
 */

const h = React.createElement;
const HANDLE_LABELS = ["First day of the period", "Last day of the period"];
const MIN_DRAG_PX = 4;

/**
 * Draws the chart into the graph that it wraps, and lays the period over it.
 * @param {React.PropsWithChildren<{graph: string}>} props `graph` is the graph's id.
 */
export function FitPeriodChart({ graph, children }) {
  const overview = useValue(["live", "overview"]);
  const [area, setArea] = React.useState(/** @type {PlotArea | undefined} */ (undefined));
  React.useEffect(() => watchPlot(graph, (plot) => setArea(plotArea(plot))), [graph]);
  return h(
    FitChart,
    { graph, path: ["live", "overview", "chart"], revision: overview?.key },
    children,
    overview && area && h(PeriodPicker, { overview, area }),
  );
}

/**
 * Shades the days outside the period. A drag on a handle moves it, and any other starts afresh.
 * The period is stored when the drag ends, because each change has the server draw the model.
 * @param {{overview: Overview, area: PlotArea}} props
 */
function PeriodPicker({ overview, area }) {
  const { ends, hasDates } = overview;
  const stored = periodOf(useValue(["fit", "settings"]) ?? {}, overview);
  const [drag, setDrag] = React.useState(/** @type {Drag | undefined} */ (undefined));
  const period = drag?.period ?? stored;
  const length = Math.max(ends[1] - ends[0], 1);

  /** @param {React.PointerEvent<HTMLElement>} event */
  function dayAt({ clientX, currentTarget }) {
    const { left, width } = currentTarget.getBoundingClientRect();
    return clamped(Math.round(ends[0] + ((clientX - left) / width) * length), ...ends);
  }
  /** @param {React.PointerEvent<HTMLElement>} event */
  function onPointerDown(event) {
    if (event.button !== 0) return;
    const held = event.target instanceof HTMLElement ? event.target.dataset.end : undefined;
    const anchor = held === undefined ? dayAt(event) : stored[1 - Number(held)];
    event.currentTarget.setPointerCapture(event.pointerId);
    setDrag({ anchor, startX: event.clientX });
  }
  /** @param {React.PointerEvent<HTMLElement>} event */
  function onPointerMove(event) {
    if (!drag || (!drag.period && Math.abs(event.clientX - drag.startX) < MIN_DRAG_PX)) return;
    const day = dayAt(event);
    setDrag({ ...drag, period: [Math.min(drag.anchor, day), Math.max(drag.anchor, day)] });
  }
  function onPointerUp() {
    if (drag?.period) choosePeriod(drag.period, overview);
    setDrag(undefined);
  }

  /** @param {number} day */
  const share = (day) => `${(100 * (day - ends[0])) / length}%`;
  /** @param {number} day */
  const inWords = (day) => (hasDates ? formatDate(day * MS_PER_DAY) : `day ${day}`);
  const handles = period.map((day, index) =>
    h("div", {
      key: index,
      className: "fit-period-end",
      style: { left: share(day) },
      "data-end": index,
      role: "slider",
      tabIndex: 0,
      "aria-label": HANDLE_LABELS[index],
      "aria-valuemin": ends[0],
      "aria-valuemax": ends[1],
      "aria-valuenow": day,
      "aria-valuetext": inWords(day),
      /** @param {React.KeyboardEvent} event */
      onKeyDown(event) {
        const step = daysOfKey(event);
        if (step === undefined) return;
        event.preventDefault();
        choosePeriod(withEnd(stored, index, day + step, ends), overview);
      },
    }),
  );
  const onPointerCancel = () => setDrag(undefined);
  const pointer = { onPointerDown, onPointerMove, onPointerUp, onPointerCancel };
  return h(
    "div",
    { className: "fit-period", style: area, ...pointer },
    h("div", { className: "fit-period-shade", style: { left: 0, width: share(period[0]) } }),
    h("div", { className: "fit-period-shade", style: { left: share(period[1]), right: 0 } }),
    h("span", { className: "fit-period-words" }, period.map(inWords).join(" to ")),
    handles,
  );
}
