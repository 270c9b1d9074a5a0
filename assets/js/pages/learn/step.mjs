// The Learn page: a step's text beside its chart, or else the list of lessons.

import { post } from "../../core/server.mjs";
import { get, merge, notify, set, useValue } from "../../core/store.mjs";
import { Warnings } from "../../ui/warnings.mjs";
import { carryTo, openStep, showList } from "./aside.mjs";
import { FileLink, LessonList, StepLink, markFinished, useFinished } from "./list.mjs";
import { Goal, Prediction, Sliders, paragraphs } from "./parts.mjs";

const h = React.createElement;

// Only the data come along, so the fit starts from the student's own values.
async function openFit(example) {
  const reply = await post(`fit/example/${example}`, {});
  if (reply.problem) return notify(reply.problem, "error");
  // The lesson may have been left meanwhile.
  if (get(["live", "step", "example"]) !== example) return;
  merge({ fit: reply.fit, fitResult: undefined });
  carryTo("fit");
}

function StepBar({ lesson, number }) {
  const finished = useFinished(lesson);
  const link = (title, index) =>
    h(StepLink, {
      key: index,
      id: lesson.id,
      number: index + 1,
      title,
      className: finished[index] ? "done" : undefined,
      "aria-label": `Step ${index + 1}: ${title}${finished[index] ? " (done)" : ""}`,
      "aria-current": index + 1 === number ? "step" : undefined,
      children: index + 1,
    });
  return h(
    "div",
    { className: "step-bar" },
    h("button", { className: "link", onClick: showList }, "‹ All lessons"),
    h("nav", { "aria-label": "Steps" }, lesson.steps.map(link)),
  );
}

function Onward({ lesson, following, step }) {
  const className = step.isDone && !step.example ? "button primary" : "button";
  if (step.number < lesson.steps.length) {
    return h(
      StepLink,
      { id: lesson.id, number: step.number + 1, className },
      step.isDone ? "Next step" : "Skip this step",
    );
  }
  if (following)
    return h(
      StepLink,
      { id: following.id, number: 1, className, title: following.title },
      "Next lesson",
    );
  return h("button", { className, onClick: showList }, "Back to the lessons");
}

function Step({ lesson, following, step }) {
  const { number, isDone, hasStrayed, explanation } = step;
  const heading = React.useRef();
  React.useEffect(() => {
    heading.current.focus({ preventScroll: true });
    heading.current.closest(".lesson-text").scrollTo(0, 0);
    scrollTo(0, 0);
  }, []);
  React.useEffect(() => {
    if (isDone) markFinished(lesson.id, number);
  }, [isDone]);
  // An explanation that is withdrawn keeps its room, or the page would shrink under a drag.
  const lastExplanation = React.useRef([]);
  if (explanation.length || step.isPending) lastExplanation.current = explanation;
  const restart = () => openStep(lesson.id, number);
  const strayed = h(
    "div",
    { className: "verdict hinting strayed", role: "alert" },
    "The scenario was changed outside this step, so the chart shows the step's own. “Open in Explore” shows yours.",
    h("button", { onClick: restart }, "Restart this step"),
  );
  return h(
    React.Fragment,
    null,
    h(
      "div",
      { className: "step-body" },
      h("div", { className: "lesson-name" }, lesson.title),
      h("h2", { ref: heading, tabIndex: -1 }, step.title),
      hasStrayed && strayed,
      paragraphs(step.text),
      step.prediction && h(Prediction, { prediction: step.prediction, restart }),
      step.goal && h(Goal, { step }),
      !step.goal && !step.prediction && h(Sliders, step),
      lastExplanation.current.length > 0 &&
        h(
          "section",
          {
            className: isDone ? "explanation" : "explanation withdrawn",
            "aria-label": "Explanation",
          },
          paragraphs(lastExplanation.current),
        ),
      step.prediction && h(Sliders, step),
    ),
    h(
      "div",
      { className: "step-actions" },
      step.example &&
        h("button", { className: "primary", onClick: () => openFit(step.example) }, "Open in Fit"),
      h(Onward, { lesson, following, step }),
      (hasStrayed || !step.isPending) &&
        h("button", { className: "link", onClick: () => carryTo("explore") }, "Open in Explore"),
      h(FileLink, { lesson }),
    ),
  );
}

const card = ({ title, value, detail }, key) =>
  h(
    "div",
    { key, className: "card" },
    h("div", { className: "card-title" }, title),
    h("div", { className: "card-value" }, value),
    h("div", { className: "card-detail" }, detail),
  );

// `children` is the chart. It stays mounted behind the list, ready for the first answer.
export function Learn({ lessons, blank, maxPins, children }) {
  React.useEffect(() => set(["learnSetup"], { blank, maxPins }), []);
  // The workspace is swapped a moment before the next page arrives.
  const isLeaving = useValue(["page"]) !== "learn";
  const { id, step: number } = useValue(["lesson"]) ?? {};
  const answered = useValue(["live", "step"]);
  const place = lessons.findIndex((each) => each.id === id);
  const lesson = lessons[place];
  const isOpen = Boolean(lesson?.steps[number - 1]);
  const step = isOpen && answered?.lesson === id ? answered : undefined;
  const wasOpen = React.useRef(false);
  wasOpen.current ||= isOpen;
  // The last step's sliders must not edit this one's scenario while its own are on their way.
  const inert = step && step.number !== number ? "" : undefined;
  return h(
    React.Fragment,
    null,
    !isOpen && !isLeaving && h(LessonList, { lessons, takesFocus: wasOpen.current }),
    h(
      "div",
      { className: "lesson", hidden: !isOpen },
      h(
        "div",
        { className: "lesson-text" },
        isOpen && h(StepBar, { lesson, number }),
        step &&
          h(
            "div",
            { className: "step", inert },
            h(Step, { key: `${id}/${step.number}`, lesson, following: lessons[place + 1], step }),
          ),
      ),
      h(
        "div",
        { className: "results" },
        h("div", { className: "cards" }, step?.cards.map(card)),
        h(Warnings),
        h("div", { className: "chart" }, children),
      ),
    ),
  );
}
