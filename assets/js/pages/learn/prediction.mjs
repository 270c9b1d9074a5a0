// A question that the student answers before the chart shows the outcome.

import { get, set } from "../../core/store.mjs";
import { Glossed } from "../../ui/glossed.mjs";
import { Guess } from "./guess.mjs";
import { scrollIntoView } from "./scrolling.mjs";

/** @import { PredictionView } from "./answer.d.ts" */

const h = React.createElement;
const RIGHT_MARK = { className: "right", text: "✓ Right answer" };
const WRONG_MARK = { className: "wrong", text: "✗ Your answer" };

/**
 * The question, the means to answer it, and then the verdict.
 * @param {{prediction: PredictionView, onRestart: () => void}} props
 */
export function Prediction({ prediction, onRestart }) {
  const { question, choices, verdict, isRight } = prediction;
  /** @type {React.RefObject<HTMLElement>} */
  const task = React.useRef(null);
  /** @type {React.RefObject<HTMLDivElement>} */
  const status = React.useRef(null);
  // Only a change moves the page or the focus. Opening a step that was answered earlier does not.
  const lastVerdict = React.useRef(verdict);
  React.useEffect(() => {
    if (verdict === lastVerdict.current) return;
    lastVerdict.current = verdict;
    if (verdict) scrollIntoView(status.current);
    else focusAnswer(task.current);
  }, [verdict]);

  const tryAgain = h("button", { className: "link", onClick: onRestart }, "Try again");
  // An answer that was revealed has no guess to be wrong.
  const verdictClass = isRight === false ? "verdict wrong" : "verdict right";
  return h(
    "section",
    { className: "task", ref: task },
    h("div", { className: "task-head" }, h("h3", null, "Predict"), verdict && tryAgain),
    h("p", { id: "question" }, h(Glossed, { text: question })),
    h(choices.length ? Choices : Guess, { prediction, onAnswer: recordAnswer }),
    h("div", { ref: status, role: "status", className: verdict && verdictClass }, verdict),
  );
}

/**
 * A button for each choice.
 * @param {{prediction: PredictionView, onAnswer: (answer: number) => void}} props
 */
function Choices({ prediction, onAnswer }) {
  const buttons = prediction.choices.map((text, index) => {
    const number = index + 1;
    const mark = markOf(number, prediction);
    const props = {
      key: number,
      className: mark?.className,
      // Not `disabled`, which would throw the keyboard's focus off the button just pressed.
      "aria-disabled": prediction.verdict !== undefined,
      onClick: () => onAnswer(number),
    };
    return h("button", props, h("span", null, text), mark && h("small", null, mark.text));
  });
  return h("div", { className: "choices", role: "group", "aria-labelledby": "question" }, buttons);
}

/**
 * Gives the mark that a choice has once the student has answered, if any.
 * @param {number} number
 * @param {PredictionView} prediction
 */
function markOf(number, { answer, rightChoice }) {
  if (number === rightChoice) return RIGHT_MARK;
  return number === answer ? WRONG_MARK : undefined;
}

/**
 * Records the student's answer. Only the first one counts.
 * @param {number} answer
 */
function recordAnswer(answer) {
  const lesson = get(["lesson"]);
  if (lesson.answer === undefined && !lesson.revealed) set(["lesson", "answer"], answer);
}

/**
 * Puts the keyboard's focus on the box or the first choice, ready for another try.
 * @param {HTMLElement | null} task
 */
function focusAnswer(task) {
  const control = task?.querySelector(".guess input, .choices button");
  if (control instanceof HTMLElement) control.focus();
  if (control instanceof HTMLInputElement) control.select();
}
