// A model's flow diagram, from figures/diagram.py. With a run, it shows the day at state path ["day"].

import { set, useValue } from "../core/store.mjs";
import { dateOfDay } from "../lib/dates.mjs";
import { formatCount, formatShare, nearestIndex } from "../lib/numbers.mjs";

const h = React.createElement;
const DAY = ["day"];
const [LINE, HEAD] = [14, 9];
// Any smaller and the words could not be read, so the diagram scrolls instead.
const [LEAST_SCALE, MOST_SCALE] = [0.7, 1.45];
const MOST_FITTED_SCALE = 2.6;

const floats = (text) =>
  new Float32Array(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);

/**
 * The words for an amount in a box or along an arrow.
 * @param {number} value
 * @param {{unit: string, inShares: boolean}} measure `unit` is empty for people.
 * @returns {{short: string, long: string, noun: string}}
 */
function worded(value, { unit, inShares }) {
  const both = (text, noun) => ({ short: text, long: text, noun });
  if (inShares && !unit) return both(formatShare(value), "of people");
  // Another unit may well be small throughout.
  const isSmall = Math.abs(value) < 0.01 && Math.abs(value) > 1e-9;
  if (unit && isSmall) return both(value.toExponential(1), unit);
  return { short: formatCount(value), long: formatCount(value, true), noun: unit || "people" };
}

/** For each unit, the largest of the `values`, which go day by day through the `parts`. */
function largestByUnit(values, parts) {
  const largest = new Map();
  values.forEach((value, index) => {
    const { unit } = parts[index % parts.length];
    if (Number.isFinite(value) && Math.abs(value) > (largest.get(unit) ?? 0)) {
      largest.set(unit, Math.abs(value));
    }
  });
  return largest;
}

function unpack({ run, compartments, flows }) {
  const [people, rates] = [floats(run.people), floats(run.rates)];
  const fullest = largestByUnit(people, compartments);
  return { people, rates, fullest, fastest: largestByUnit(rates, flows) };
}

/** The sentence under a diagram that says what its numbers count. */
function countingHint({ run, compartments }) {
  const people = run.inShares ? "per cent of people" : "people";
  const others = compartments.some(({ unit }) => unit) ? ", or the unit that a box names" : "";
  return others
    ? `Boxes count ${people}${others}. Arrows count the same, a day.`
    : `Boxes count ${people}, and arrows count ${people} a day.`;
}

function Lines({ lines, x, y }) {
  return lines.map((line, key) =>
    h("text", { key, x, y: y + LINE * key, className: "words" }, line),
  );
}

function Box({ shape: { area, lines }, name, label, colour, people, share, ...measure }) {
  const [x, y, width, height] = area;
  const hasRun = people !== undefined;
  const amount = hasRun && worded(people, measure);
  const middle = x + width / 2;
  const top = y + (height - LINE * lines.length - (hasRun ? 38 : 20)) / 2;
  const filled = hasRun ? height * share : 0;
  const outline = { x, y, width, height, rx: 9 };
  return h(
    "g",
    { className: "box", style: { "--colour": colour }, "data-name": name },
    h(
      "title",
      null,
      hasRun ? `${label} (${name}): ${amount.long} ${amount.noun}` : `${label} (${name})`,
    ),
    h("rect", outline),
    h("rect", {
      ...outline,
      className: "level",
      style: { clipPath: `inset(${height - filled}px 0 0 0)` },
    }),
    h(
      "text",
      { x: middle, y: top + 15, className: "letter" },
      name.length > 8 ? `${name.slice(0, 7)}…` : name,
    ),
    h(Lines, { lines, x: middle, y: top + 31 }),
    hasRun &&
      h("text", { x: middle, y: top + 34 + LINE * lines.length, className: "count" }, amount.long),
  );
}

function Arrow({ points, tall, colour, kind, rate, fastest }) {
  const [[fromX, fromY], [tipX, tipY]] = points.slice(-2);
  const [dx, dy] = [Math.sign(tipX - fromX), Math.sign(tipY - fromY)];
  const shaft = [...points.slice(0, -1), [tipX - dx * HEAD, tipY - dy * HEAD]];
  const step = ([x, y], index) => {
    if (!index) return `M${x} ${y}`;
    const [a, b] = shaft[index - 1];
    return tall
      ? `C${a} ${(b + y) / 2} ${x} ${(b + y) / 2} ${x} ${y}`
      : `C${(a + x) / 2} ${b} ${(a + x) / 2} ${y} ${x} ${y}`;
  };
  const width = rate === undefined ? 2 : 1.2 + 6.3 * Math.sqrt(Math.abs(rate) / fastest || 0);
  const half = 3.5 + width / 2;
  const [baseX, baseY] = [tipX - dx * (HEAD + 0.5), tipY - dy * (HEAD + 0.5)];
  const head = [
    tipX,
    tipY,
    baseX - dy * half,
    baseY + dx * half,
    baseX + dy * half,
    baseY - dx * half,
  ];
  return h(
    "g",
    { className: `arrow ${kind ?? ""}`, style: colour ? { color: colour } : undefined },
    h("path", {
      d: shaft.map(step).join(""),
      strokeWidth: Math.min(width, 8),
      strokeDasharray: rate === 0 ? "3 4" : undefined,
    }),
    h("polygon", { points: head.join(" ") }),
  );
}

function Label({ shape: { area, lines }, tall, label, rate, ...measure }) {
  const [x, y, width, height] = area;
  const hasRun = rate !== undefined;
  const amount = hasRun && worded(rate, measure);
  const backing = hasRun ? height : lines.length && height - LINE;
  return h(
    "g",
    { className: "label" },
    h("title", null, hasRun ? `${label}: ${amount.long} ${amount.noun} a day` : label),
    tall && h("rect", { x, y, width, height: backing }),
    h(Lines, { lines, x: x + width / 2, y: y + 11 }),
    hasRun && h("text", { x: x + width / 2, y: y + height - 4, className: "rate" }, amount.short),
  );
}

function Scrubber({ run, frame }) {
  const day = run.days[frame];
  const last = run.days.length - 1;
  const date = run.startDate && dateOfDay(run.startDate, day);
  const isChosen = useValue(DAY) !== undefined;
  return h(
    "div",
    { className: "field scrubber" },
    h(
      "span",
      null,
      h("b", null, `Day ${day.toLocaleString("en-US")}`),
      date && h("small", null, date),
    ),
    h("input", {
      ...{ type: "range", min: 0, max: last, value: frame, style: { "--filled": frame / last } },
      ...{ "aria-label": "Day shown", "aria-valuetext": `day ${day}` },
      onChange: ({ target }) => set(DAY, run.days[target.valueAsNumber]),
    }),
    h(
      "button",
      { className: "link", disabled: !isChosen, onClick: () => set(DAY, undefined) },
      "Most cases",
    ),
  );
}

function useSize() {
  const [element, ref] = React.useState(null);
  const [size, setSize] = React.useState(null);
  React.useLayoutEffect(() => {
    if (!element) return;
    const measure = () => setSize({ width: element.offsetWidth, height: element.offsetHeight });
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return [ref, size];
}

// The largest drawing that fits a box which cannot scroll.
function fitted({ wide, tall }, size) {
  const scaleOf = ({ width, height }) =>
    Math.min(size.width / width, size.height / height, MOST_FITTED_SCALE);
  const layout = scaleOf(tall) > 1.1 * scaleOf(wide) ? tall : wide;
  return { ...layout, scale: scaleOf(layout) };
}

function readable(diagram, size) {
  const fitsWide =
    size.width >= Math.min(diagram.wide.width * LEAST_SCALE, 700) &&
    (size.width > 500 || diagram.wide.width < size.width);
  const layout = fitsWide ? diagram.wide : diagram.tall;
  const { width, height } = layout;
  // On a phone the page scrolls, so only the width limits the size.
  const room = innerWidth > 900 ? (size.height - 4) / height : 1.1 / (innerWidth > 500 ? 0.9 : 1);
  const scale = Math.max(
    LEAST_SCALE,
    Math.min(size.width / width, room, (MOST_SCALE * Math.max(innerWidth, 1366)) / 1366),
  );
  return { ...layout, scale };
}

// Memoised, because a playing day changes more often than the frame that it falls in.
const Drawing = React.memo(function Drawing({ diagram, size, fit, numbers, frame }) {
  const { tall, width, height, boxes, arrows, scale } = (fit ? fitted : readable)(diagram, size);
  const today = (values, count) => values?.subarray(frame * count, (frame + 1) * count);
  const people = today(numbers?.people, diagram.compartments.length);
  const rates = today(numbers?.rates, diagram.flows.length);
  const inShares = diagram.run?.inShares;
  // A box fills to its share of its unit. One that is alone in it fills to its highest.
  function share(key) {
    const { unit } = diagram.compartments[key];
    const alike = people?.filter((_, other) => diagram.compartments[other].unit === unit) ?? [];
    const whole = alike.length > 1 ? alike.reduce((a, b) => a + b) : numbers?.fullest.get(unit);
    return people?.[key] / (whole || 1);
  }
  const fastest = (key) => numbers?.fastest.get(diagram.flows[key].unit) ?? 1;
  const flow = (key) => ({ key, ...diagram.flows[key], tall, inShares, rate: rates?.[key] });
  return h(
    "svg",
    {
      viewBox: `0 0 ${width} ${height}`,
      width: Math.floor(width * scale),
      height: Math.floor(height * scale),
      role: "group",
      "aria-label": `Flow diagram of ${diagram.name}`,
    },
    arrows.map(({ points }, key) => h(Arrow, { ...flow(key), points, fastest: fastest(key) })),
    arrows.map(({ label }, key) => h(Label, { ...flow(key), shape: label })),
    boxes.map((shape, key) =>
      h(Box, {
        key,
        shape,
        ...diagram.compartments[key],
        people: people?.[key],
        share: share(key),
        inShares,
      }),
    ),
  );
});

// Draws the `diagram` that it is given, or else the one at `path`. With `fit`, it never scrolls.
export function Diagram({
  id,
  path = ["live", "diagram"],
  diagram: given,
  scrubber = true,
  fit = false,
}) {
  const followed = useValue(path);
  const diagram = given ?? followed;
  const chosen = useValue(DAY);
  const [ref, size] = useSize();
  const run = diagram?.run;
  const numbers = React.useMemo(() => run && unpack(diagram), [diagram]);
  if (!diagram) return null;
  const frame = run && nearestIndex(run.days, chosen ?? run.busiest);
  return h(
    "div",
    { id, className: "diagram" },
    run && scrubber && h(Scrubber, { run, frame }),
    h(
      "div",
      { ref, className: "drawing" },
      h("div", null, size && h(Drawing, { diagram, size, fit, numbers, frame })),
    ),
    run &&
      !fit &&
      h(
        "p",
        { className: "hint" },
        `${countingHint(diagram)} An infection has the colour of the group that causes it.`,
      ),
  );
}
