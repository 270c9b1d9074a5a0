// Links to a lesson's steps and to its file, and the way out to Explore.

import { base } from "../../core/base.mjs";
import { carryTo, openStep } from "./aside.mjs";

/** @import { ListedLesson } from "./answer.d.ts" */

const h = React.createElement;

/**
 * Opens a step. It is a real link, so that it can be copied or opened in a new tab.
 * @param {{lessonId: string, number: number} & React.ComponentProps<"a">} props
 */
export function StepLink({ lessonId, number, ...attributes }) {
  /** @param {React.MouseEvent} event */
  function onClick(event) {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    openStep(lessonId, number);
  }
  const href = `${base()}learn?lesson=${lessonId}&step=${number}`;
  return h("a", { href, onClick, ...attributes });
}

/**
 * Downloads a lesson's file.
 * @param {{lesson: ListedLesson}} props
 */
export function FileLink({ lesson: { id, title } }) {
  const href = `${base()}_epidash/lessons/${id}.toml`;
  return h(
    "a",
    { href, download: "", className: "lesson-file", "aria-label": `Lesson file: ${title}` },
    "Lesson file",
  );
}

/** Takes the step's scenario to the Explore page. */
export function OpenInExplore() {
  return h("button", { className: "link", onClick: () => carryTo("explore") }, "Open in Explore");
}
