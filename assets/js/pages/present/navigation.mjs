// The ways into and out of the presentation, and full screen.

import { goTo } from "../../core/address.mjs";
import { get, notify, set, watch } from "../../core/store.mjs";
import { presentStep } from "./step-actions.mjs";

const h = React.createElement;

let previousPage = "explore";

/** Tells whether the presentation is the open page. */
export function isPresenting() {
  return get(["page"]) === "present";
}

/** Starts to note the page that `leavePresentation` returns to. */
export function trackPreviousPage() {
  watch(
    () => [get(["page"])],
    () => {
      if (!isPresenting()) previousPage = get(["page"]) ?? previousPage;
    },
  );
}

/** Opens the presentation. From a lesson, it shows the open step. */
export function enterPresentation() {
  const isInLesson = get(["page"]) === "learn" && get(["lesson", "id"]) !== undefined;
  goTo("present");
  if (isInLesson) presentStep();
}

/** Returns to the page that the user came from, and forgets the day that a link opened on. */
export function leavePresentation() {
  if (document.fullscreenElement) document.exitFullscreen();
  goTo(previousPage);
  set(["present", "day"], undefined);
}

/** Enters or leaves full screen, where the browser allows it. */
export function toggleFullScreen() {
  if (document.fullscreenElement) {
    document.exitFullscreen();
  } else if (document.fullscreenEnabled) {
    const request = document.documentElement.requestFullscreen();
    request.catch(() => notify("The browser refused full screen."));
  }
}

/** The header's button that opens the presentation. */
export function PresentButton() {
  const title = "Large type for a projector (P)";
  return h("button", { title, "aria-keyshortcuts": "P", onClick: enterPresentation }, "Present");
}
