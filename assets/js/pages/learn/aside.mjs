// The ways into and out of a lesson. This connects aside-machine.mjs to the state, the address
// bar and the tab's storage.

import { beforeShowAddress, goTo } from "../../core/address.mjs";
import { base } from "../../core/base.mjs";
import { command } from "../../core/server.mjs";
import { get, merge, notify, set, watch, workspace } from "../../core/store.mjs";
import { isFramed } from "../../lib/frame.mjs";
import { session } from "../../lib/storage.mjs";
import { pageEvent, startMachine, transition } from "./aside-machine.mjs";

/** @import { AsideEvent, Outcome, Parts, Tab } from "./aside-machine.mjs" */

const STORAGE_KEY = "epidash-aside";
// A lesson never changes these keys of the workspace, so they stay where they are.
const UNSWAPPED_KEYS = ["version", "fit", "editor", "opened", "plan"];
const HOME_PAGE = "explore";

let machine = startMachine(undefined);

/** Restores what the tab has set aside, and starts to give the machine its events. */
export function startAside() {
  machine = startMachine(session.read(STORAGE_KEY));
  addEventListener("pagehide", save);
  // A phone may discard a hidden tab with no "pagehide".
  document.addEventListener("visibilitychange", save);

  watch(
    () => Object.values(swappedParts()),
    () => dispatch("edited"),
  );
  watch(
    () => [get(["page"])],
    () => dispatch(pageEvent(machine, readTab())),
  );
  addEventListener("popstate", () => dispatch("historyMoved"));
  beforeShowAddress((link) => {
    if (dispatch("linkArrived").replaceAddress) history.replaceState(null, "", `#${link}`);
  });
}

/** Stores what is set aside, and notes whether the user's own work would outlast a reload. */
function save() {
  const isStored = session.write(STORAGE_KEY, machine.saved);
  set(["unstored", "aside"], !isStored && machine.saved.own !== undefined);
}

/**
 * Opens a step as it is at its start.
 * @param {string} id The lesson's id.
 * @param {number} number Counted from 1.
 */
export async function openStep(id, number) {
  await command("open_step", [id, number]);
  dispatch("stepArrived");
  // Once the page is closing, it is too late to say that this failed.
  save();
}

/** Leaves the lesson for the list of lessons. */
export function showList() {
  dispatch("listChosen");
}

/**
 * Leaves the lesson, and takes the step's scenario to another page.
 * @param {string} page
 */
export function carryTo(page) {
  dispatch("carryChosen");
  goTo(page);
}

/**
 * Gives the machine an event, and performs the effects on the state.
 * @param {AsideEvent} event
 * @returns {Outcome}
 */
function dispatch(event) {
  const tab = readTab();
  const outcome = transition(machine, event, tab);
  // This comes first, because the effects cause further events.
  machine = outcome.machine;
  if (outcome.show) merge(outcome.show);
  if (outcome.redirect) set(["page"], outcome.redirect);
  if (outcome.warnOfPins) {
    notify(`At most ${tab.maxPins} runs can be pinned, so some from the lesson were left out.`);
  }
  return outcome;
}

/** @returns {Tab} */
function readTab() {
  const setup = get(["learnSetup"]);
  return {
    workspace: swappedParts(),
    page: get(["page"]),
    addressedPage: location.pathname.slice(base().length).replace(/\/$/, "") || HOME_PAGE,
    hash: location.hash,
    isFramed: isFramed(),
    blank: setup?.blank,
    maxPins: setup?.maxPins ?? Infinity,
  };
}

/** @returns {Parts} */
function swappedParts() {
  const parts = Object.entries(workspace()).filter(([key]) => !UNSWAPPED_KEYS.includes(key));
  return Object.fromEntries(parts);
}
