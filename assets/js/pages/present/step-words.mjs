// The words of a lesson's step on the stage. The explanation takes the place of the opening text,
// so that both can be large.

/** @import { StepView } from "./state.d.ts" */

const h = React.createElement;
const LETTERS = "ABCDEFGH";
const STRAYED =
  "The scenario was changed outside this step. Click the step's number to start it again.";

/**
 * Shows a step's title, text, task and explanation. Give each step its own `key`.
 * @param {{step: StepView}} props
 */
export function StepWords({ step }) {
  const { title, text, explanation, prediction, goal, isDone, hasStrayed } = step;
  const keepsText = explanation.length === 0 || !(prediction || goal);
  const hintClass = isDone ? "verdict right" : "verdict hinting";
  return h(
    "section",
    // A long text scrolls, so it must take the keyboard's focus.
    { className: "step-words", tabIndex: 0, "aria-label": title },
    h("h2", null, title),
    keepsText && paragraphs(text),
    h("p", { className: "step-task" }, prediction?.question ?? goal?.text),
    prediction && h(Answer, { prediction }),
    hasStrayed && h("p", { className: "verdict hinting", role: "alert" }, STRAYED),
    goal && !hasStrayed && h("p", { className: hintClass, role: "status" }, goal.hint),
    h("div", { "aria-live": "polite" }, paragraphs(explanation)),
  );
}

/**
 * Shows the choices of a prediction, or once it is revealed, the answer. A click on a choice marks
 * it as the class's, and reveals nothing.
 * @param {{prediction: NonNullable<StepView["prediction"]>}} props
 */
function Answer({ prediction: { choices, verdict, rightChoice } }) {
  const [vote, setVote] = React.useState(0);
  if (choices.length === 0) {
    return h("p", { className: verdict && "verdict right", role: "status" }, verdict);
  }
  const buttons = choices.map((text, index) => {
    const number = index + 1;
    const [isVoted, isRight] = [number === vote, number === rightChoice];
    if (verdict && !isVoted && !isRight) return null;
    const mark = isRight ? "✓" : "✗";
    const props = {
      key: number,
      className: verdict && (isRight ? "right" : "wrong"),
      disabled: Boolean(verdict),
      "aria-pressed": isVoted,
      onClick: () => setVote(isVoted ? 0 : number),
    };
    return h("button", props, h("b", null, LETTERS[index]), text, verdict && h("i", null, mark));
  });
  return h("div", { className: "step-choices", role: "group", "aria-label": "Choices" }, buttons);
}

/** @param {string[]} texts */
function paragraphs(texts) {
  return texts.map((text, key) => h("p", { key }, text));
}
