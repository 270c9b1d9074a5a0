// The Learn page: a step's text beside its chart, or else the list of lessons.

import { AgeTables } from "../../charts/by-age.mjs";
import { set, useValue } from "../../core/store.mjs";
import { Card } from "../../ui/card.mjs";
import { Warnings } from "../../ui/warnings.mjs";
import { LessonList } from "./list.mjs";
import { StepBar } from "./step-navigation.mjs";
import { Step } from "./step.mjs";

/** @import { Workspace } from "../../core/workspace.d.ts" */
/** @import { ListedLesson, StepView } from "./answer.d.ts" */
/** @import { StepProps } from "./step-navigation.mjs" */

const h = React.createElement;

/**
 * @param {object} props
 * @param {ListedLesson[]} props.lessons
 * @param {Partial<Workspace>} props.blank A new user's workspace.
 * @param {number} props.maxPins
 * @param {React.ReactNode} props.children The chart. It waits behind the list, ready to be drawn.
 */
export function Learn({ lessons, blank, maxPins, children: chart }) {
  React.useEffect(() => set(["learnSetup"], { blank, maxPins }), []);
  // The workspace is swapped a moment before the next page arrives, and the list must not flash.
  const isLeaving = useValue(["page"]) !== "learn";
  const { id, step: openNumber = 0 } = useValue(["lesson"]) ?? {};
  const answered = useValue(["live", "step"]);
  const place = lessons.findIndex((each) => each.id === id);
  const [lesson, nextLesson] = [lessons[place], lessons[place + 1]];
  const isOpen = Boolean(lesson?.steps[openNumber - 1]);
  const step = isOpen && answered?.lesson === id ? answered : undefined;
  const wasOpen = React.useRef(false);
  wasOpen.current ||= isOpen;

  const text = h(
    "div",
    { className: "lesson-text" },
    isOpen && h(StepBar, { lesson, openNumber }),
    step && h(LatestStep, { lesson, nextLesson, step, openNumber }),
  );
  return h(
    React.Fragment,
    null,
    !isOpen && !isLeaving && h(LessonList, { lessons, takesFocus: wasOpen.current }),
    h("div", { className: "lesson", hidden: !isOpen }, text, h(Results, { step, chart })),
  );
}

/**
 * The step that the server sent last. While the next one is on its way, this one is inert, so
 * that its sliders cannot edit the next one's scenario.
 * @param {StepProps & {openNumber: number}} props
 */
function LatestStep({ lesson, nextLesson, step, openNumber }) {
  return h(
    "div",
    { className: "step", inert: step.number === openNumber ? undefined : "" },
    h(Step, { key: `${lesson.id}/${step.number}`, lesson, nextLesson, step }),
  );
}

/**
 * The step's cards, warnings and chart.
 * @param {{step?: StepView, chart: React.ReactNode}} props
 */
function Results({ step, chart }) {
  const cards = step?.cards.map((card, key) => h(Card, { key, ...card }));
  return h(
    "div",
    { className: "results" },
    h("div", { className: "cards" }, cards),
    h(Warnings),
    h("div", { className: "chart" }, chart),
    h(AgeTables),
  );
}
