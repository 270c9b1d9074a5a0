// A prediction that is typed as a number.

import { format, parse, rounded } from "../../lib/numbers.mjs";
import { scrollIntoView } from "./scrolling.mjs";

/** @import { PredictionView } from "./answer.d.ts" */

const h = React.createElement;
const MAX_QUOTED_LETTERS = 30;

/**
 * A box for the number, which is read-only once the student has answered.
 * @param {{prediction: PredictionView, onAnswer: (answer: number) => void}} props
 */
export function Guess({ prediction, onAnswer }) {
  const { unit, unitKey, answer, verdict } = prediction;
  const isCount = unitKey === "people";
  const isOpen = verdict === undefined;
  const [text, setText] = React.useState("");
  const [problem, setProblem] = React.useState("");
  // A number that may be a fraction, where per cent was asked for.
  const [doubted, setDoubted] = React.useState(/** @type {number | null} */ (null));
  /** @type {React.RefObject<HTMLInputElement>} */
  const box = React.useRef(null);

  /** @param {number} number */
  function accept(number) {
    setDoubted(null);
    onAnswer(number);
  }
  /** @param {React.FormEvent} event */
  function onSubmit(event) {
    event.preventDefault();
    if (!isOpen) return;
    const number = parse(text.replace(unit, ""), isCount);
    const found = findProblem(text, number, prediction);
    setProblem(found);
    if (found) return;
    const mayBeFraction =
      unitKey === "percent" && number > 0 && number <= 1 && !text.includes(unit);
    if (mayBeFraction) setDoubted(number);
    else accept(number);
  }
  /** @param {React.ChangeEvent<HTMLInputElement>} event */
  function onChange({ target }) {
    setText(target.value);
    setProblem("");
    setDoubted(null);
  }
  /** @param {number} percent */
  function onClarified(percent) {
    // The button that has the focus is about to go.
    box.current?.focus({ preventScroll: true });
    accept(percent);
  }

  return h(
    "form",
    { className: "guess", onSubmit },
    h("input", {
      ref: box,
      type: "text",
      inputMode: "decimal",
      autoComplete: "off",
      readOnly: !isOpen,
      value: answer === undefined ? text : format(answer, isCount),
      "aria-label": unit ? `Your prediction (${unit})` : "Your prediction",
      "aria-describedby": "question",
      "aria-invalid": Boolean(problem),
      onChange,
    }),
    h("span", null, unit),
    h("button", { className: isOpen ? "primary" : undefined, "aria-disabled": !isOpen }, "Check"),
    problem &&
      h("div", { ref: scrollIntoView, className: "field-problem", role: "alert" }, problem),
    doubted !== null && h(FractionOrPercent, { number: doubted, onChoose: onClarified }),
  );
}

/**
 * Asks whether a number such as 0.8 means 80% or 0.8%.
 * @param {{number: number, onChoose: (percent: number) => void}} props
 */
function FractionOrPercent({ number, onChoose }) {
  /** @param {number} percent */
  const option = (percent) =>
    h("button", { type: "button", onClick: () => onChoose(percent) }, `${format(percent, false)}%`);
  return h(
    "div",
    { ref: scrollIntoView, className: "doubt", role: "alert" },
    "Do you mean",
    option(rounded(100 * number, 12)),
    "or",
    option(number),
    "?",
  );
}

/**
 * Says why a typed text cannot be the answer. Gives "" if it can.
 * @param {string} text
 * @param {number} number What the text was read as.
 * @param {PredictionView} prediction
 */
function findProblem(text, number, { unit, limits: [min, max] }) {
  if (!text.trim()) return "Type a number, such as 25.";
  if (!Number.isFinite(number)) {
    return `Type a number, such as 25, not “${text.slice(0, MAX_QUOTED_LETTERS)}”.`;
  }
  if (number >= (min ?? -Infinity) && number <= (max ?? Infinity)) return "";
  const allowed = max === null ? `${min} or more` : `from ${min} to ${max}${unit}`;
  return `The answer must be ${allowed}, not ${text.trim().slice(0, MAX_QUOTED_LETTERS)}.`;
}
