// The parts of a flow diagram: boxes, arrows and the arrows' labels.

import { formatCount, formatShare } from "../lib/numbers.mjs";

/** @import { Compartment, Flow, Point, TextBlock } from "./diagram-data.d.ts" */

/** @typedef {{inShares: boolean, isBrief: boolean}} Wording A brief part has no words. */

const h = React.createElement;
const LINE_HEIGHT = 14;
const HEAD_LENGTH = 9;
const MAX_NAME_LENGTH = 8;
const LEAST_COMPACT_AMOUNT = 10000;
const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/**
 * Puts the amount in a box or along an arrow into words.
 * @param {number} value
 * @param {string} unit Empty for people.
 * @param {boolean} inShares Whether people are counted as shares of the population.
 * @returns {{brief: string, short: string, long: string, noun: string}}
 */
function amountInWords(value, unit, inShares) {
  /** @type {(text: string, noun: string) => ReturnType<typeof amountInWords>} */
  const oneForm = (text, noun) => ({ brief: text, short: text, long: text, noun });
  if (inShares && !unit) return oneForm(formatShare(value), "of people");
  // Another unit may well be small throughout.
  const isSmall = Math.abs(value) < 0.01 && Math.abs(value) > 1e-9;
  if (unit && isSmall) return oneForm(value.toExponential(1), unit);
  const short = formatCount(value);
  const isLarge = Math.abs(value) >= LEAST_COMPACT_AMOUNT && Math.abs(value) < 1e6;
  const brief = isLarge ? COMPACT.format(value).replace("K", "k") : short;
  return { brief, short, long: formatCount(value, true), noun: unit || "people" };
}

/**
 * Draws lines of text, each under the last.
 * @param {{lines: string[], x: number, y: number}} props
 */
function TextLines({ lines, x, y }) {
  return lines.map((line, key) =>
    h("text", { key, x, y: y + LINE_HEIGHT * key, className: "words" }, line),
  );
}

/**
 * Draws a compartment. With a run, it shows its `content`, and is filled to the share `level`.
 * @param {Compartment & Wording & {block: TextBlock, content?: number, level: number}} props
 */
export function Box({ block, name, label, colour, unit, content, level, inShares, isBrief }) {
  const { area, lines } = block;
  const [x, y, width, height] = area;
  const amount = content !== undefined && amountInWords(content, unit, inShares);
  const middle = x + width / 2;
  const linesHeight = LINE_HEIGHT * lines.length;
  const top = y + (height - linesHeight - (amount ? 38 : 20)) / 2;
  const outline = { x, y, width, height, rx: 9 };
  const clipPath = `inset(${height - height * level}px 0 0 0)`;
  const title = `${label} (${name})`;
  const shortName = name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH - 1)}…` : name;
  const [letterY, countY] = isBrief
    ? [y + 0.44 * height, y + 0.82 * height]
    : [top + 15, top + 34 + linesHeight];
  const count = amount && (isBrief ? amount.brief : amount.long);
  return h(
    "g",
    { className: "box", style: { "--colour": colour }, "data-name": name },
    h("title", null, amount ? `${title}: ${amount.long} ${amount.noun}` : title),
    h("rect", outline),
    h("rect", { ...outline, className: "level", style: { clipPath } }),
    h("text", { x: middle, y: letterY, className: "letter" }, shortName),
    !isBrief && h(TextLines, { lines, x: middle, y: top + 31 }),
    count && h("text", { x: middle, y: countY, className: "count" }, count),
  );
}

/**
 * Writes an SVG path that passes each point in the direction of the diagram.
 * @param {Point[]} points
 * @param {boolean} isTall
 */
function curveThrough(points, isTall) {
  const steps = points.map(([x, y], index) => {
    if (!index) return `M${x} ${y}`;
    const [fromX, fromY] = points[index - 1];
    const [midX, midY] = [(fromX + x) / 2, (fromY + y) / 2];
    return isTall
      ? `C${fromX} ${midY} ${x} ${midY} ${x} ${y}`
      : `C${midX} ${fromY} ${midX} ${y} ${x} ${y}`;
  });
  return steps.join("");
}

/**
 * Draws a flow's arrow. With a run, it is thicker the nearer its `rate` is to the `fastest`.
 * @param {Flow & {points: Point[], isTall: boolean, rate?: number, fastest: number}} props
 */
export function Arrow({ points, isTall, colour, kind, rate, fastest }) {
  const [[fromX, fromY], [tipX, tipY]] = points.slice(-2);
  const [dx, dy] = [Math.sign(tipX - fromX), Math.sign(tipY - fromY)];
  /** @type {(distance: number) => Point} */
  const behindTip = (distance) => [tipX - dx * distance, tipY - dy * distance];
  const width = rate === undefined ? 2 : 1.2 + 6.3 * Math.sqrt(Math.abs(rate) / fastest || 0);
  const halfHead = 3.5 + width / 2;
  const [baseX, baseY] = behindTip(HEAD_LENGTH + 0.5);
  const head = [
    [tipX, tipY],
    [baseX - dy * halfHead, baseY + dx * halfHead],
    [baseX + dy * halfHead, baseY - dx * halfHead],
  ];
  return h(
    "g",
    { className: `arrow ${kind ?? ""}`, style: colour ? { color: colour } : undefined },
    h("path", {
      d: curveThrough([...points.slice(0, -1), behindTip(HEAD_LENGTH)], isTall),
      strokeWidth: Math.min(width, 8),
      strokeDasharray: rate === 0 ? "3 4" : undefined,
    }),
    h("polygon", { points: head.flat().join(" ") }),
  );
}

/**
 * Draws a flow's words, and with a run its rate. In a tall diagram they cover part of the arrow.
 * @param {Flow & Wording & {block: TextBlock, points: Point[], isTall: boolean, rate?: number}} props
 */
export function ArrowLabel({ block, points, isTall, label, unit, rate, inShares, isBrief }) {
  const { area, lines } = block;
  const [x, y, width, height] = area;
  const amount = rate !== undefined && amountInWords(rate, unit, inShares);
  const coveredHeight = amount ? height : lines.length && height - LINE_HEIGHT;
  const rateY = isBrief ? loneRateY(area, points, isTall) : y + height - 4;
  const rateText = amount && (isBrief ? amount.brief : amount.short);
  return h(
    "g",
    { className: "label" },
    h("title", null, amount ? `${label}: ${amount.long} ${amount.noun} a day` : label),
    isTall && h("rect", { x, y, width, height: coveredHeight }),
    !isBrief && h(TextLines, { lines, x: x + width / 2, y: y + 11 }),
    rateText && h("text", { x: x + width / 2, y: rateY, className: "rate" }, rateText),
  );
}

/**
 * Gives the baseline of a rate that has no words beside it, so that it stays close to its arrow.
 * @param {TextBlock["area"]} area The label's area.
 * @param {Point[]} points The arrow's points.
 * @param {boolean} isTall
 */
function loneRateY([, y, , height], points, isTall) {
  if (isTall) return y + height / 2 + LINE_HEIGHT / 2;
  const isUpright = points.every(([x]) => x === points[0][0]);
  // A level arrow runs above the label's last line.
  if (!isUpright) return y + height - 2 * LINE_HEIGHT - 1;
  const isAboveArrow = y < points[0][1];
  return isAboveArrow ? y + height - 2 : y + LINE_HEIGHT + 4;
}
