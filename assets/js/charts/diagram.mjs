// A model's flow diagram. With a run, it shows the day at the path ["day"].

import { set, useValue } from "../core/store.mjs";
import { decodeBase64 } from "../lib/base64.mjs";
import { dateOfDay } from "../lib/dates.mjs";
import { nearestIndex, withCommas } from "../lib/numbers.mjs";
import { Arrow, ArrowLabel, Box } from "./diagram-shapes.mjs";
import { fittedLayout, readableLayout, useSize } from "./diagram-size.mjs";

/** @import { Path } from "../core/state.d.ts" */
/** @import { Size } from "./diagram-size.mjs" */
/** @import { Compartment, DiagramData, DiagramRun } from "./diagram-data.d.ts" */

/**
 * @typedef {object} Amounts A run's numbers for all compartments, or for all flows.
 * @property {(frame: number) => Float32Array} at
 * @property {Map<string, number>} largest For each unit, over the whole run.
 */
/** @typedef {{contents: Amounts, rates: Amounts}} RunAmounts */

const h = React.createElement;

/**
 * Unpacks a run's numbers.
 * @param {string} encoded
 * @param {{unit: string}[]} parts The compartments or the flows.
 * @returns {Amounts}
 */
function unpackAmounts(encoded, parts) {
  const values = new Float32Array(decodeBase64(encoded).buffer);
  /** @type {Amounts["largest"]} */
  const largest = new Map();
  values.forEach((value, index) => {
    const { unit } = parts[index % parts.length];
    if (Number.isFinite(value) && Math.abs(value) > (largest.get(unit) ?? 0)) {
      largest.set(unit, Math.abs(value));
    }
  });
  return {
    at: (frame) => values.subarray(frame * parts.length, (frame + 1) * parts.length),
    largest,
  };
}

/**
 * Gives how full each box is: its share of its unit, or of its own peak if no other has that unit.
 * @param {Compartment[]} compartments
 * @param {Amounts} contents
 * @param {number} frame
 */
function fillLevels(compartments, contents, frame) {
  const today = contents.at(frame);
  return compartments.map(({ unit }, index) => {
    const alike = today.filter((_, other) => compartments[other].unit === unit);
    const whole = alike.length > 1 ? alike.reduce((a, b) => a + b) : contents.largest.get(unit);
    return today[index] / (whole || 1);
  });
}

/**
 * Says what a diagram's numbers count, and what its colours mean.
 * @param {DiagramRun} run
 * @param {Compartment[]} compartments
 */
function hintFor(run, compartments) {
  const people = run.inShares ? "per cent of people" : "people";
  const counting = compartments.some(({ unit }) => unit)
    ? `Boxes count ${people}, or the unit that a box names. Arrows count the same, a day.`
    : `Boxes count ${people}, and arrows count ${people} a day.`;
  return `${counting} An infection has the colour of the group that causes it.`;
}

/**
 * The slider that chooses the day.
 * @param {{run: DiagramRun, frame: number}} props
 */
function DaySlider({ run, frame }) {
  const day = run.days[frame];
  const lastFrame = run.days.length - 1;
  const date = run.startDate && dateOfDay(run.startDate, day);
  const isChosen = useValue(["day"]) !== undefined;
  /** @param {React.ChangeEvent<HTMLInputElement>} event */
  const onChange = ({ target }) => set(["day"], run.days[target.valueAsNumber]);
  const reset = () => set(["day"], undefined);
  return h(
    "div",
    { className: "field scrubber" },
    h("span", null, h("b", null, `Day ${withCommas(day)}`), date && h("small", null, date)),
    h("input", {
      type: "range",
      min: 0,
      max: lastFrame,
      value: frame,
      style: { "--filled": frame / lastFrame },
      "aria-label": "Day shown",
      "aria-valuetext": `day ${day}`,
      onChange,
    }),
    h("button", { className: "link", disabled: !isChosen, onClick: reset }, "Most cases"),
  );
}

/**
 * Draws the boxes and arrows, with the numbers of one frame if there is a run.
 * @param {{diagram: DiagramData, size: Size, fit: boolean, amounts?: RunAmounts, frame: number}} props
 */
function Picture({ diagram, size, fit, amounts, frame }) {
  const { compartments, flows, run } = diagram;
  const layout = (fit ? fittedLayout : readableLayout)(diagram, size);
  const { width, height, boxes, arrows, scale, isBrief = false } = layout;
  const contents = amounts?.contents.at(frame);
  const rates = amounts?.rates.at(frame);
  const levels = amounts && fillLevels(compartments, amounts.contents, frame);
  const inShares = Boolean(run?.inShares);
  const flowProps = flows.map((flow, key) => ({
    ...flow,
    key,
    isTall: layout.tall,
    isBrief,
    inShares,
    rate: rates?.[key],
    fastest: amounts?.rates.largest.get(flow.unit) ?? 1,
  }));
  return h(
    "svg",
    {
      viewBox: `0 0 ${width} ${height}`,
      width: Math.floor(width * scale),
      height: Math.floor(height * scale),
      style: { "--scale": scale },
      role: "group",
      "aria-label": `Flow diagram of ${diagram.name}`,
    },
    arrows.map(({ points }, index) => h(Arrow, { ...flowProps[index], points })),
    arrows.map(({ label, points }, index) =>
      h(ArrowLabel, { ...flowProps[index], block: label, points }),
    ),
    boxes.map((block, key) => {
      const filling = { content: contents?.[key], level: levels?.[key] ?? 0 };
      return h(Box, { key, block, ...compartments[key], ...filling, inShares, isBrief });
    }),
  );
}

/**
 * Names the compartments, for a diagram whose boxes have room only for their letters.
 * @param {{compartments: Compartment[]}} props
 */
function Key({ compartments }) {
  const entries = compartments.map(({ name, label, colour, unit }) => {
    const letter = h("b", { style: { "--colour": colour } }, name);
    return h(
      "span",
      { key: name },
      letter,
      label.includes(unit) ? ` ${label}` : ` ${label} (${unit})`,
    );
  });
  return h("div", { className: "diagram-key" }, entries);
}

// A playing day changes more often than the frame that it falls in.
const MemoisedPicture = React.memo(Picture);

/**
 * Shows a flow diagram.
 * @param {object} props
 * @param {string} [props.id]
 * @param {Path} [props.path] Where in the state the diagram is.
 * @param {DiagramData | null} [props.diagram] Is shown in place of the one at `path`.
 * @param {boolean} [props.scrubber] Whether a run gets a slider for the day.
 * @param {boolean} [props.fit] Shrinks it to its space, and leaves out words that do not fit.
 */
export function Diagram({
  id,
  path = ["live", "diagram"],
  diagram: given,
  scrubber = true,
  fit = false,
}) {
  /** @type {DiagramData | undefined} */
  const followed = useValue(path);
  const diagram = given ?? followed;
  const chosenDay = useValue(["day"]);
  const [ref, size] = useSize();
  const amounts = React.useMemo(
    () =>
      diagram?.run && {
        contents: unpackAmounts(diagram.run.people, diagram.compartments),
        rates: unpackAmounts(diagram.run.rates, diagram.flows),
      },
    [diagram],
  );
  if (!diagram) return null;
  const { run, compartments } = diagram;
  const frame = run ? nearestIndex(run.days, chosenDay ?? run.busiest) : 0;
  const picture = size && h(MemoisedPicture, { diagram, size, fit, amounts, frame });
  return h(
    "div",
    { id, className: "diagram", style: { "--tall-height": `${diagram.tall.height}px` } },
    run && scrubber && h(DaySlider, { run, frame }),
    h("div", { ref, className: "drawing" }, h("div", null, picture)),
    fit && size && fittedLayout(diagram, size).isBrief && h(Key, { compartments }),
    run && !fit && h("p", { className: "hint" }, hintFor(run, compartments)),
  );
}
