// Handles on the chart that drag the start and the end of each intervention and campaign.

import { useValue } from "../../core/store.mjs";
import { clamped } from "../../lib/numbers.mjs";
import { dayBounds, isRepeatingSpell, setDay } from "../../sidebar/change-days.mjs";
import { useDayAxis } from "./day-axis.mjs";

/** @import { Dated } from "../../core/workspace.d.ts" */
/** @import { Edge } from "../../sidebar/change-days.mjs" */
/** @import { ChangePath } from "../../sidebar/field-props.d.ts" */
/** @import { DayAxis } from "./day-axis.mjs" */

const h = React.createElement;
// These match the rows in which figures/overlays.py writes the labels.
const ROWS = 10;
const ROW_PIXELS = 24;
const FIRST_ROW = 1.6;
// The ends of the axis can be off by a rounding error.
const SLACK = 1e-6;
/** @type {Record<string, number>} */
const DAYS_PER_KEY = {
  ArrowLeft: -1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

/** @typedef {{path: ChangePath, change: Dated, edges: Edge[]}} Draggable */

/** Lays the handles over the chart, one row for each change. */
export function Handles() {
  const axis = useDayAxis();
  const lastDay = useValue(["scenario", "days"]);
  const draggables = useDraggables();
  const className = draggables.length > ROWS ? "handles crowded" : "handles";
  if (!axis) return h("div", { className });
  const handles = draggables.flatMap(({ path, change, edges }, row) =>
    edges.map((edge) =>
      h(Handle, { key: [...path, edge].join(), path, change, edge, row, axis, lastDay }),
    ),
  );
  return h("div", { className }, handles);
}

/** React hook: lists the interventions and then the campaigns, in the order of their labels. */
function useDraggables() {
  /** @type {Draggable[]} */
  const interventions = useValue(["scenario", "interventions"]).map((change, index) => ({
    path: ["scenario", "interventions", index],
    change,
    edges: ["start", "end"],
  }));
  /** @type {Draggable[]} */
  const campaigns = useValue(["scenario", "pulses"]).map((change, index) => ({
    path: ["scenario", "pulses", index],
    change,
    // A campaign that happens once has no end.
    edges: change.every ? ["start", "end"] : ["start"],
  }));
  return [...interventions, ...campaigns];
}

/**
 * One start or end, which moves by pointer or by keyboard.
 * @param {object} props
 * @param {ChangePath} props.path
 * @param {Dated} props.change
 * @param {Edge} props.edge
 * @param {number} props.row
 * @param {DayAxis} props.axis
 * @param {number} props.lastDay
 */
function Handle({ path, change, edge, row, axis, lastDay }) {
  const isEndless = change[edge] === undefined;
  const day = change[edge] ?? lastDay;
  const [lowest, highest] = dayBounds(path, change, edge, lastDay);
  const shareOfAxis = (day - axis.first) / (axis.last - axis.first);
  const isInView = shareOfAxis >= -SLACK && shareOfAxis <= 1 + SLACK;
  if (!isInView || lowest > highest) return null;

  /** @param {number} wanted */
  function moveTo(wanted) {
    const next = clamped(Math.round(wanted), lowest, highest);
    // Dragging the end to the last day makes the change permanent.
    const isPermanent = edge === "end" && next >= lastDay && !isRepeatingSpell(path, change);
    setDay(path, edge, isPermanent ? undefined : next);
  }

  /** @param {React.PointerEvent} event */
  function onPointerDown({ currentTarget, pointerId }) {
    currentTarget.setPointerCapture(pointerId);
  }

  /** @param {React.PointerEvent} event */
  function onPointerMove({ currentTarget, pointerId, clientX }) {
    const chart = currentTarget.parentElement;
    if (!chart || !currentTarget.hasPointerCapture(pointerId)) return;
    moveTo(dayAt(clientX - chart.getBoundingClientRect().left, axis));
  }

  /** @param {React.KeyboardEvent} event */
  function onKeyDown(event) {
    if (!(event.key in DAYS_PER_KEY)) return;
    event.preventDefault();
    moveTo(day + DAYS_PER_KEY[event.key]);
  }

  const label = `${edge === "end" ? "End" : "Start"} of ${change.name || "the intervention"}`;
  return h("div", {
    className: isEndless ? "handle endless" : "handle",
    style: {
      left: axis.left + shareOfAxis * axis.width,
      top: axis.top + ROW_PIXELS * ((row % ROWS) + FIRST_ROW),
    },
    role: "slider",
    tabIndex: 0,
    title: `${label}: drag to move`,
    "aria-label": label,
    "aria-valuemin": lowest,
    "aria-valuemax": highest,
    "aria-valuenow": day,
    "aria-valuetext": isEndless ? "no end" : `day ${day}`,
    onPointerDown,
    onPointerMove,
    onKeyDown,
  });
}

/**
 * Gives the day under the pointer. It stays within the whole days that are in view, or the handle
 * would vanish in the middle of a drag.
 * @param {number} x Pixels from the chart's left edge.
 * @param {DayAxis} axis
 */
function dayAt(x, axis) {
  const share = clamped((x - axis.left) / axis.width, 0, 1);
  const day = axis.first + share * (axis.last - axis.first);
  return clamped(day, Math.ceil(axis.first - SLACK), Math.floor(axis.last + SLACK));
}
