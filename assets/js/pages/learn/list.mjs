// The list of lessons, and the steps that this browser has finished.

import { base } from "../../core/base.mjs";
import { get, set, useValue } from "../../core/store.mjs";
import { carryTo, openStep } from "./aside.mjs";

const h = React.createElement;
const STORAGE_KEY = "epidash-lessons";

function keep(finished) {
  set(["finishedSteps"], finished);
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(finished));
  } catch {}
}

export function markFinished(id, number) {
  const finished = get(["finishedSteps"]) ?? [];
  if (!finished.includes(`${id}/${number}`)) keep([...finished, `${id}/${number}`]);
}

export function useFinished({ id, steps }) {
  const finished = useValue(["finishedSteps"]) ?? [];
  return steps.map((_, index) => finished.includes(`${id}/${index + 1}`));
}

// A real link, so that it can be copied or opened in a new tab.
export function StepLink({ id, number, children, ...props }) {
  function onClick(event) {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    openStep(id, number);
  }
  return h(
    "a",
    { href: `${base()}learn?lesson=${id}&step=${number}`, onClick, ...props },
    children,
  );
}

export function FileLink({ lesson: { id, title } }) {
  const href = `${base()}_epidash/lessons/${id}.toml`;
  return h(
    "a",
    { href, download: "", className: "lesson-file", "aria-label": `Lesson file: ${title}` },
    "Lesson file",
  );
}

function LessonCard({ lesson, place }) {
  const { id, title, summary, minutes, steps } = lesson;
  const finished = useFinished(lesson);
  const count = finished.filter(Boolean).length;
  const isFinished = count === steps.length;
  const length = `${steps.length} ${steps.length === 1 ? "step" : "steps"}${minutes ? `, ${minutes} min` : ""}`;
  const status = isFinished
    ? "Finished"
    : count
      ? `${count} of ${steps.length} steps done`
      : length;
  return h(
    "li",
    { className: isFinished ? "lesson-card finished" : "lesson-card" },
    h("span", { className: "lesson-place", "aria-hidden": true }, isFinished ? "✓" : place),
    h("h3", null, h(StepLink, { id, number: Math.max(finished.indexOf(false), 0) + 1 }, title)),
    h("p", null, summary),
    h(
      "div",
      { className: "lesson-status" },
      h(
        "span",
        { className: "pips" },
        finished.map((isDone, key) => h("i", { key, className: isDone ? "done" : undefined })),
      ),
      status,
      h(FileLink, { lesson }),
    ),
  );
}

export function LessonList({ lessons, takesFocus }) {
  const missing = useValue(["live", "missing"]);
  const hasProgress = useValue(["finishedSteps"])?.length > 0;
  const heading = React.useRef();
  React.useEffect(() => {
    if (takesFocus) heading.current.focus();
  }, []);
  const rescue = h(
    "button",
    { className: "link", onClick: () => carryTo("explore") },
    "Open in Explore",
  );
  return h(
    "div",
    { className: "lesson-list" },
    missing &&
      h("div", { className: "notice error", role: "alert" }, h("span", null, missing, " ", rescue)),
    h("h2", { ref: heading, tabIndex: -1 }, "Lessons"),
    h(
      "p",
      null,
      "Make a prediction, move a slider, and see what the epidemic does. No maths is needed.",
    ),
    h(
      "ol",
      null,
      lessons.map((lesson, index) => h(LessonCard, { key: lesson.id, lesson, place: index + 1 })),
    ),
    hasProgress &&
      h("button", { className: "link", onClick: () => keep([]) }, "Forget my progress"),
  );
}

/** Restores the steps that this browser has finished. */
export function startLessonList() {
  // Storage may be blocked, as in an embed. Progress then lasts until the page is closed.
  try {
    const stored = JSON.parse(localStorage.getItem(STORAGE_KEY));
    if (Array.isArray(stored)) set(["finishedSteps"], stored);
  } catch {}
}
