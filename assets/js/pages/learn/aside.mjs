// A lesson has a workspace of its own. The tab keeps the user's work aside during a lesson, and the
// step aside on other pages, so that neither replaces the other and no link has to hold both.

import { beforeShowAddress, goTo } from "../../core/address.mjs";
import { base } from "../../core/base.mjs";
import { command } from "../../core/server.mjs";
import { get, merge, notify, set, watch } from "../../core/store.mjs";
import { isFramed } from "../../lib/frame.mjs";

const STORAGE_KEY = "epidash-aside";
const PARTS = ["scenario", "view", "observed", "pins", "compare", "analyse", "present", "lesson"];
const LESSON_PAGES = ["learn", "present"];
const isInLesson = () => Boolean(get(["lesson", "id"]));
const isOnLessonPage = () => LESSON_PAGES.includes(get(["page"]));
const parts = () => Object.fromEntries(PARTS.map((key) => [key, get([key])]));

// The latest `own` and `step` workspaces, and the last address that was `outdated` by a swap of them.
let kept = {};

function store() {
  try {
    sessionStorage.removeItem(STORAGE_KEY);
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(kept));
  } catch {
    // Without storage the page works as well, until it is reloaded.
  }
}

// A reload that starts before the new link is in the address still opens the old one.
let lags = false;
const address = () => `${get(["page"])}${location.hash}`;

function markOutdated() {
  lags = true;
  kept.outdated = address();
}

// Runs pinned during a lesson join the user's own. Any that do not fit stay with the step.
function leaveLesson(changes) {
  const { maxPins = Infinity } = get(["learnSetup"]) ?? {};
  const ownPins = kept.own?.pins ?? [];
  const known = ownPins.map((pin) => JSON.stringify(pin));
  const pins = [...ownPins, ...get(["pins"]).filter((pin) => !known.includes(JSON.stringify(pin)))];
  kept.step = { ...parts(), pins: pins.splice(maxPins) };
  merge({ ...(kept.own ?? get(["learnSetup", "blank"])), ...changes, pins, lesson: {} });
  if (kept.step.pins.length)
    notify(`At most ${maxPins} runs can be pinned, so some from the lesson were left out.`);
}

export function showList() {
  leaveLesson();
  kept.step = undefined;
}

export function carryTo(page) {
  const { scenario, observed, view } = parts();
  leaveLesson({ scenario, observed, view });
  goTo(page);
  markOutdated();
}

export async function openStep(id, number) {
  await command("open_step", [id, number]);
  // The user may have gone to another page while the step was on its way.
  if (isInLesson() && !isOnLessonPage()) leaveLesson();
}

function swapFor(page, from) {
  if (isInLesson() && !isOnLessonPage()) {
    // After a reload, the presentation no longer knows which page to go back to.
    if (from === "present") return set(["page"], "learn");
    leaveLesson();
    markOutdated();
  } else if (!isInLesson() && from === "learn") {
    kept.step = undefined;
  } else if (!isInLesson() && page === "learn" && kept.step) {
    merge(kept.step);
    markOutdated();
  }
}

let lastPage;

/** Restores what the tab has set aside, and swaps workspaces when the page changes. */
export function startAside() {
  try {
    kept = { ...JSON.parse(sessionStorage.getItem(STORAGE_KEY)) };
  } catch {}
  watch(
    () => Object.values(parts()),
    () => (kept[isInLesson() ? "step" : "own"] = parts()),
  );
  addEventListener("pagehide", store);
  // A phone may discard a hidden tab without another word.
  document.addEventListener("visibilitychange", store);
  watch(
    () => [get(["page"])],
    () => {
      const [from, page] = [lastPage, (lastPage = get(["page"]))];
      // The header changes the page before the address. A link, Back or a reload does the reverse.
      const isAddressed =
        !from ||
        (!isFramed() &&
          (location.pathname.slice(base().length).replace(/\/$/, "") || "explore") === page);
      if (!isAddressed || (!from && kept.outdated === address())) swapFor(page, from);
      else if (isInLesson() && !isOnLessonPage()) leaveLesson({ ...parts() });
    },
  );

  // A change of page has just made a history entry with the old link, which the new one replaces.
  beforeShowAddress((link) => {
    if (lags && !isFramed()) history.replaceState(null, "", `#${link}`);
    lags = false;
  });
  addEventListener("popstate", () => (lags = false));
}
