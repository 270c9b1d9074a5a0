// Decides which workspace is on screen: the user's own, or that of a lesson's step.
//
// The other one is set aside, so that neither replaces the other and no link has to hold both.
// This is a state machine that touches nothing. aside.mjs gives it events and performs its effects.

/** @import { Pin, Workspace } from "../../core/workspace.d.ts" */

/** @typedef {Partial<Workspace>} Parts The parts of a workspace that are swapped. */
/**
 * - outside: the user's own work is on screen, and there is no step to return to.
 * - inLesson: a step is on screen, and the user's own work is aside.
 * - paused: the user's own work is on screen, and the Learn page will return to the step.
 * - carrying: the step's scenario has become the user's own, and its page is about to open.
 * @typedef {"outside" | "inLesson" | "paused" | "carrying"} Phase
 */
/**
 * - edited: the workspace has changed, for whatever reason.
 * - pageChosen: the user has gone to another page, and the workspace should follow.
 * - addressOpened: a link, Back, Forward or a reload has brought a page with its own workspace.
 * - stepArrived: the server has opened a step.
 * - listChosen: the user has asked for the list of lessons.
 * - carryChosen: the user has asked to take the step's scenario to another page.
 * - linkArrived: the server has sent the link for the workspace on screen.
 * - historyMoved: Back or Forward has been pressed.
 * @typedef {"edited" | "pageChosen" | "addressOpened" | "stepArrived" | "listChosen"
 *   | "carryChosen" | "linkArrived" | "historyMoved"} AsideEvent
 */
/**
 * @typedef {object} Saved What outlasts a reload. The tab's storage holds it in this form.
 * @property {Parts} [own] The user's latest work.
 * @property {Parts} [step] The step's latest workspace.
 * @property {string} [outdated] The last page and link that a swap left out of date.
 */
/**
 * @typedef {object} Machine
 * @property {Phase} phase
 * @property {Saved} saved
 * @property {string} [page] The page that was open before this event. There is none at first.
 * @property {boolean} isAddressStale Whether the address still has the link from before a swap.
 */
/**
 * @typedef {object} Tab How things stand when an event happens.
 * @property {Parts} workspace
 * @property {string} [page] The open page.
 * @property {string} addressedPage The page that the address bar names.
 * @property {string} hash The link in the address bar, with its "#".
 * @property {boolean} isFramed
 * @property {Parts} [blank] A new user's workspace.
 * @property {number} maxPins
 */
/**
 * @typedef {object} Outcome The next machine, and the effects to perform.
 * @property {Machine} machine
 * @property {Parts} [show] Parts to put on screen.
 * @property {boolean} [warnOfPins] Whether to say that some pins did not fit.
 * @property {string} [redirect] A page to open in place of the chosen one.
 * @property {boolean} [replaceAddress] Whether the new link overwrites the present history entry.
 */
/** @typedef {(machine: Machine, tab: Tab) => Outcome} Handler */

/** The pages that can show a step. */
const LESSON_PAGES = ["learn", "present"];

/**
 * What events do in every phase.
 * @type {Partial<Record<AsideEvent, Handler>>}
 */
const ALWAYS = {
  edited: recordEdit,
  linkArrived: (machine, tab) => ({
    machine: { ...machine, isAddressStale: false },
    // A frame shares its host's history, and must leave it alone.
    replaceAddress: machine.isAddressStale && !tab.isFramed,
  }),
  historyMoved: (machine) => ({ machine: { ...machine, isAddressStale: false } }),
};

/**
 * What the other events do in each phase. An event that is not listed does nothing.
 * @type {Record<Phase, Partial<Record<AsideEvent, Handler>>>}
 */
const BY_PHASE = {
  outside: {},
  inLesson: {
    pageChosen(machine, tab) {
      if (canShowStep(tab)) return { machine };
      // After a reload, the presentation no longer knows that it was opened from a lesson.
      if (machine.page === "present") return { machine, redirect: "learn" };
      return withStaleAddress(pause(machine, tab), tab);
    },
    // The link's workspace was asked for, so it stays on screen as the user's own.
    addressOpened: (machine, tab) =>
      canShowStep(tab) ? { machine } : pause(machine, tab, tab.workspace),
    // The user may have gone to another page while the step was on its way.
    stepArrived: (machine, tab) => (canShowStep(tab) ? { machine } : pause(machine, tab)),
    listChosen: (machine, tab) => withoutStep(pause(machine, tab)),
    carryChosen(machine, tab) {
      const { scenario, held, observed, view } = tab.workspace;
      const paused = pause(machine, tab, { scenario, held, observed, view });
      return { ...paused, machine: { ...paused.machine, phase: "carrying" } };
    },
  },
  paused: {
    pageChosen(machine, tab) {
      // The user has gone Back to the list, so the list is what Learn should show next time.
      if (machine.page === "learn") return withoutStep({ machine });
      return tab.page === "learn" ? withStaleAddress(resume(machine), tab) : { machine };
    },
  },
  carrying: { pageChosen: finishCarrying, addressOpened: finishCarrying },
};

/**
 * Makes the machine for a page that has just loaded.
 * @param {unknown} stored What the tab's storage holds, if anything.
 * @returns {Machine}
 */
export function startMachine(stored) {
  /** @type {Saved} */
  const saved = typeof stored === "object" ? { ...stored } : {};
  return { phase: saved.step ? "paused" : "outside", saved, isAddressStale: false };
}

/**
 * Gives the outcome of an event.
 * @param {Machine} machine
 * @param {AsideEvent} event
 * @param {Tab} tab
 * @returns {Outcome}
 */
export function transition(machine, event, tab) {
  const handle = ALWAYS[event] ?? BY_PHASE[machine.phase][event];
  const outcome = handle?.(machine, tab) ?? { machine };
  const isPageEvent = event === "pageChosen" || event === "addressOpened";
  return isPageEvent ? { ...outcome, machine: { ...outcome.machine, page: tab.page } } : outcome;
}

/**
 * Tells which event a change of page is.
 * @param {Machine} machine
 * @param {Tab} tab
 * @returns {"pageChosen" | "addressOpened"}
 */
export function pageEvent(machine, tab) {
  if (machine.page === undefined) {
    // A reload just after a swap opens the link from before it, so the swap has to be repeated.
    return machine.saved.outdated === pageAndLink(tab) ? "pageChosen" : "addressOpened";
  }
  // `goTo` writes the address only after it has changed the page, and in a frame not at all.
  return tab.addressedPage === tab.page && !tab.isFramed ? "addressOpened" : "pageChosen";
}

/** @param {Tab} tab */
const canShowStep = ({ page = "" }) => LESSON_PAGES.includes(page);

/** @param {Tab} tab */
const pageAndLink = ({ page, hash }) => `${page}${hash}`;

/**
 * Saves the workspace as the step's or the user's. A command or a link may have changed which.
 * @type {Handler}
 */
function recordEdit(machine, { workspace }) {
  const { phase, saved } = machine;
  if (workspace.lesson?.id) {
    return { machine: { ...machine, phase: "inLesson", saved: { ...saved, step: workspace } } };
  }
  const next = phase === "inLesson" ? "paused" : phase;
  return { machine: { ...machine, phase: next, saved: { ...saved, own: workspace } } };
}

/**
 * Sets the step aside, and shows the user's own work.
 * Runs pinned during the lesson join the user's own. Any that do not fit stay with the step.
 * @param {Machine} machine
 * @param {Tab} tab
 * @param {Parts} [taken] Parts of the step that replace the user's own.
 * @returns {Outcome}
 */
function pause(machine, { workspace, blank, maxPins }, taken = {}) {
  const { saved } = machine;
  const pins = joinPins(saved.own?.pins ?? [], workspace.pins ?? []);
  const step = { ...workspace, pins: pins.slice(maxPins) };
  return {
    machine: { ...machine, phase: "paused", saved: { ...saved, step } },
    show: { ...(saved.own ?? blank), ...taken, pins: pins.slice(0, maxPins), lesson: {} },
    warnOfPins: step.pins.length > 0,
  };
}

/**
 * Shows the step that was set aside.
 * @param {Machine} machine
 * @returns {Outcome}
 */
function resume(machine) {
  return { machine: { ...machine, phase: "inLesson" }, show: machine.saved.step };
}

/**
 * Ends the lesson, now that the page for its scenario has opened.
 * @type {Handler}
 */
function finishCarrying(machine, tab) {
  return withStaleAddress(withoutStep({ machine }), tab);
}

/**
 * Forgets the step, so that the Learn page shows the list.
 * @param {Outcome} outcome
 * @returns {Outcome}
 */
function withoutStep({ machine, ...effects }) {
  const saved = { ...machine.saved, step: undefined };
  return { ...effects, machine: { ...machine, phase: "outside", saved } };
}

/**
 * Notes that the new page's history entry holds the link from before the swap.
 * @param {Outcome} outcome
 * @param {Tab} tab
 * @returns {Outcome}
 */
function withStaleAddress({ machine, ...effects }, tab) {
  const saved = { ...machine.saved, outdated: pageAndLink(tab) };
  return { ...effects, machine: { ...machine, isAddressStale: true, saved } };
}

/**
 * Lists the user's pins, and then those of the lesson that are not among them.
 * @param {Pin[]} own
 * @param {Pin[]} fromLesson
 */
function joinPins(own, fromLesson) {
  const known = new Set(own.map((pin) => JSON.stringify(pin)));
  return [...own, ...fromLesson.filter((pin) => !known.has(JSON.stringify(pin)))];
}
