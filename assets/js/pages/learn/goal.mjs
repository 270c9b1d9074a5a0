// A step's sliders, and the goal that the student reaches with them.

import { command } from "../../core/server.mjs";
import { get, set } from "../../core/store.mjs";
import { sliderOfKind } from "../../sidebar/slider-kinds.mjs";
import { Glossed } from "../../ui/glossed.mjs";
import { attemptOf } from "./progress.mjs";
import { scrollIntoView } from "./scrolling.mjs";

/** @import { GoalView, StepView } from "./answer.d.ts" */

const h = React.createElement;

/**
 * The step's sliders, and a button for new random runs if it has any.
 * @param {{step: StepView}} props
 */
export function Sliders({ step: { sliders, canRoll } }) {
  const roll = () => set(["lesson", "rolls"], (get(["lesson", "rolls"]) ?? 0) + 1);
  return h(
    "div",
    { className: "lesson-sliders" },
    sliders.map(({ kind, ...props }, key) => sliderOfKind(kind, props, key)),
    canRoll && h("button", { onClick: roll }, "Roll the dice again"),
  );
}

/**
 * The goal, its sliders and a hint. The hint comes last, so that a longer one moves no slider.
 * @param {{goal: GoalView, step: StepView}} props
 */
export function Goal({ goal, step }) {
  const { isDone, hasStrayed } = step;
  // Read once, so that no line appears during a drag.
  const [earlier] = React.useState(() => attemptOf(step.lesson ?? "", step.number)?.answer);
  /** @type {React.RefObject<HTMLDivElement>} */
  const status = React.useRef(null);
  // Only a solution that was asked for scrolls the page. A drag must not.
  const [awaitsSolution, setAwaitsSolution] = React.useState(false);
  React.useEffect(() => {
    if (!awaitsSolution || !isDone) return;
    scrollIntoView(status.current);
    setAwaitsSolution(false);
  }, [awaitsSolution, isDone]);

  async function showSolution() {
    const problem = await command("show_solution", null);
    setAwaitsSolution(!problem);
  }
  const solve = h("button", { className: "link", onClick: showSolution }, "Show a solution");
  const hintClass = isDone ? "verdict right" : "verdict hinting";
  return h(
    "section",
    { className: "task" },
    h("div", { className: "task-head" }, h("h3", null, "Goal"), !hasStrayed && solve),
    h("p", null, h(Glossed, { text: goal.text })),
    h(Sliders, { step }),
    !hasStrayed && h("div", { ref: status, role: "status", className: hintClass }, goal.hint),
    earlier && h("div", { className: "hint" }, `Your first solution was “${earlier}”.`),
  );
}
