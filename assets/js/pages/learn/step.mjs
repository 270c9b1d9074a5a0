// The text of one step: what it tells, what it asks, and then its explanation.

import { Glossed } from "../../ui/glossed.mjs";
import { Unstored } from "../../ui/unstored.mjs";
import { openStep } from "./aside.mjs";
import { Goal, Sliders } from "./goal.mjs";
import { Prediction } from "./prediction.mjs";
import { StepActions } from "./step-navigation.mjs";

/** @import { StepView } from "./answer.d.ts" */
/** @import { StepProps } from "./step-navigation.mjs" */

const h = React.createElement;
const STRAYED =
  "The scenario was changed outside this step. The chart still shows the lesson's scenario. " +
  "To see your changes, click “Open in Explore”.";
const OWN_WORK_UNSTORED = "A reload during a lesson will lose your settings on the other pages.";

/**
 * Shows a step. Give each step its own `key`.
 * @param {StepProps} props
 */
export function Step({ lesson, nextLesson, step }) {
  const { number, goal, prediction } = step;
  const onRestart = () => openStep(lesson.id, number);
  const body = h(
    "div",
    { className: "step-body" },
    h("div", { className: "lesson-name" }, lesson.title),
    h(Heading, { title: step.title }),
    h(Unstored, { name: "aside" }, OWN_WORK_UNSTORED),
    step.hasStrayed && h(StrayedNotice, { onRestart }),
    paragraphs(step.text),
    prediction && h(Prediction, { prediction, onRestart }),
    goal && h(Goal, { goal, step }),
    !goal && !prediction && h(Sliders, { step }),
    h(Explanation, { step }),
    prediction && h(Sliders, { step }),
  );
  return h(React.Fragment, null, body, h(StepActions, { lesson, nextLesson, step }));
}

/**
 * The step's title. When it appears, it takes the focus and the page returns to the top.
 * @param {{title: string}} props
 */
function Heading({ title }) {
  /** @type {React.RefObject<HTMLHeadingElement>} */
  const heading = React.useRef(null);
  React.useEffect(() => {
    heading.current?.focus({ preventScroll: true });
    heading.current?.closest(".lesson-text")?.scrollTo(0, 0);
    scrollTo(0, 0);
  }, []);
  return h("h2", { ref: heading, tabIndex: -1 }, title);
}

/**
 * Says that the scenario no longer fits the step, and offers to start the step again.
 * @param {{onRestart: () => void}} props
 */
function StrayedNotice({ onRestart }) {
  const restart = h("button", { onClick: onRestart }, "Restart this step");
  return h("div", { className: "verdict hinting strayed", role: "alert" }, STRAYED, restart);
}

/**
 * Explains a step that is done. If the goal is lost again, the explanation is hidden but keeps
 * its room, or the page would shrink during a drag.
 * @param {{step: StepView}} props
 */
function Explanation({ step: { explanation, isDone, isPending } }) {
  const latest = React.useRef(explanation);
  if (explanation.length || isPending) latest.current = explanation;
  if (!latest.current.length) return null;
  const className = isDone ? "explanation" : "explanation withdrawn";
  return h("section", { className, "aria-label": "Explanation" }, paragraphs(latest.current));
}

/** @param {string[]} texts */
function paragraphs(texts) {
  return texts.map((text, key) => h("p", { key }, h(Glossed, { text })));
}
