// The ways from a step to another step, to the list, and to other pages.

import { post } from "../../core/server.mjs";
import { get, merge, notify } from "../../core/store.mjs";
import { carryTo, showList } from "./aside.mjs";
import { OUTCOMES } from "./attempts.mjs";
import { FileLink, OpenInExplore, StepLink } from "./links.mjs";
import { UnstoredProgress, useAttempts } from "./progress.mjs";
import { RecapButton } from "./recap.mjs";

/** @import { Reply } from "../../core/server.mjs" */
/** @import { Workspace } from "../../core/workspace.d.ts" */
/** @import { ListedLesson, StepView } from "./answer.d.ts" */

/** @typedef {{lesson: ListedLesson, nextLesson?: ListedLesson, step: StepView}} StepProps */

const h = React.createElement;

/**
 * The row above a step: the way back to the list, and a link to each step.
 * @param {{lesson: ListedLesson, openNumber: number}} props
 */
export function StepBar({ lesson, openNumber }) {
  const attempts = useAttempts(lesson);
  const links = lesson.steps.map((title, index) => {
    const number = index + 1;
    const outcome = attempts[index]?.outcome;
    return h(StepLink, {
      key: number,
      lessonId: lesson.id,
      number,
      title,
      className: outcome,
      "aria-label": `Step ${number}: ${title}${outcome ? ` (${OUTCOMES[outcome].word})` : ""}`,
      "aria-current": number === openNumber ? "step" : undefined,
      children: number,
    });
  });
  return h(
    "div",
    { className: "step-bar" },
    h("button", { className: "link", onClick: showList }, "‹ All lessons"),
    h("nav", { "aria-label": "Steps" }, links),
  );
}

/**
 * The row under a step.
 * @param {StepProps} props
 */
export function StepActions({ lesson, nextLesson, step }) {
  const { example, hasStrayed, isPending } = step;
  return h(
    "div",
    { className: "step-actions" },
    // It may appear during a drag, and down here it moves no slider.
    h(UnstoredProgress),
    step.number === lesson.steps.length &&
      h(RecapButton, { lesson, className: step.isDone ? "primary" : undefined }),
    example && h("button", { onClick: () => openInFit(example) }, "Open in Fit"),
    h(NextButton, { lesson, nextLesson, step }),
    // Explore would give away the answer to a prediction.
    (hasStrayed || !isPending) && h(OpenInExplore),
    h(FileLink, { lesson }),
  );
}

/**
 * Leads to the next step, or else to the next lesson, or else to the list.
 * @param {StepProps} props
 */
function NextButton({ lesson, nextLesson, step }) {
  const isLast = step.number === lesson.steps.length;
  const className = step.isDone && !isLast ? "button primary" : "button";
  if (!isLast) {
    const label = step.isDone ? "Next step" : "Skip this step";
    return h(StepLink, { lessonId: lesson.id, number: step.number + 1, className }, label);
  }
  if (nextLesson) {
    const { id, title } = nextLesson;
    return h(StepLink, { lessonId: id, number: 1, className, title }, "Next lesson");
  }
  return h("button", { className, onClick: showList }, "Back to the lessons");
}

/**
 * Opens example data on the Fit page. The fit starts from the student's own values.
 * @param {string} example The id of the data.
 */
async function openInFit(example) {
  /** @type {Reply<{fit: Workspace["fit"]}>} */
  const reply = await post(`fit/example/${example}`, {});
  if (reply.problem !== undefined) return notify(reply.problem, "error");
  // The lesson may have been left meanwhile.
  if (get(["live", "step", "example"]) !== example) return;
  merge({ fit: reply.fit, fitResult: undefined });
  carryTo("fit");
}
