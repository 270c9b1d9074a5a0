// The list of lessons, with the student's progress in each.

import { useValue } from "../../core/store.mjs";
import { describeProgress } from "./attempts.mjs";
import { FileLink, OpenInExplore, StepLink } from "./links.mjs";
import { forgetProgress, UnstoredProgress, useAttempts } from "./progress.mjs";
import { RecapButton } from "./recap.mjs";

/** @import { ListedLesson } from "./answer.d.ts" */

const h = React.createElement;
const INTRODUCTION =
  "Make a prediction, move a slider, and see what the epidemic does. No maths is needed.";

/**
 * Lists the lessons.
 * @param {{lessons: ListedLesson[], takesFocus: boolean}} props
 *   `takesFocus` is for a return from a lesson, whose button has just gone.
 */
export function LessonList({ lessons, takesFocus }) {
  const hasProgress = Boolean(useValue(["finishedSteps"])?.length);
  /** @type {React.RefObject<HTMLHeadingElement>} */
  const heading = React.useRef(null);
  React.useEffect(() => {
    if (takesFocus) heading.current?.focus();
  }, []);
  const cards = lessons.map((lesson, index) =>
    h(LessonCard, { key: lesson.id, lesson, place: index + 1 }),
  );
  return h(
    "div",
    { className: "lesson-list" },
    h(MissingLesson),
    h("h2", { ref: heading, tabIndex: -1 }, "Lessons"),
    h("p", null, INTRODUCTION),
    h(UnstoredProgress),
    h("ol", null, cards),
    hasProgress &&
      h("button", { className: "link", onClick: forgetProgress }, "Forget my progress"),
  );
}

/** Says why a link's lesson cannot be shown, and offers its scenario instead. */
function MissingLesson() {
  const reason = useValue(["live", "missing"]);
  if (!reason) return null;
  const message = h("span", null, reason, " ", h(OpenInExplore));
  return h("div", { className: "notice error", role: "alert" }, message);
}

/**
 * One lesson. Its title opens the first step that is not finished, or else step 1.
 * @param {{lesson: ListedLesson, place: number}} props
 */
function LessonCard({ lesson, place }) {
  const attempts = useAttempts(lesson);
  const [isStarted, isFinished] = [attempts.some(Boolean), attempts.every(Boolean)];
  const number = isFinished ? 1 : attempts.indexOf(undefined) + 1;
  const pips = attempts.map((attempt, key) => h("i", { key, className: attempt?.outcome }));
  return h(
    "li",
    { className: isFinished ? "lesson-card finished" : "lesson-card" },
    h("span", { className: "lesson-place", "aria-hidden": true }, isFinished ? "✓" : place),
    h("h3", null, h(StepLink, { lessonId: lesson.id, number }, lesson.title)),
    h("p", null, lesson.summary),
    h(
      "div",
      { className: "lesson-status" },
      h("span", { className: "pips" }, pips),
      isStarted ? describeProgress(attempts) : describeLength(lesson),
      isStarted && h(RecapButton, { lesson, className: "link" }),
      h(FileLink, { lesson }),
    ),
  );
}

/**
 * Says how long a lesson is.
 * @param {ListedLesson} lesson
 */
function describeLength({ steps, minutes }) {
  const length = `${steps.length} ${steps.length === 1 ? "step" : "steps"}`;
  return minutes ? `${length}, ${minutes} min` : length;
}
