// A browser tab for the lesson's state machine. It has a history and a storage, and it orders
// the events as core/address.mjs does.

import {
  pageEvent,
  startMachine,
  transition,
} from "../../../../assets/js/pages/learn/aside-machine.mjs";
import { session } from "../../../../assets/js/lib/storage.mjs";

/** @import { AsideEvent, Parts, Tab } from "../../../../assets/js/pages/learn/aside-machine.mjs" */

export const STORAGE_KEY = "epidash-aside";
export const MAX_PINS = 2;

/**
 * A scenario that a test can tell from others by its population.
 * @param {number} population
 */
export function scenarioOf(population) {
  const unused = { parameters: {}, initial: {}, interventions: [], pulses: [], series: {} };
  return { version: 1, model: "sir", days: 100, population, ...unused };
}

/** @type {Parts} */
export const BLANK = { scenario: scenarioOf(1000), pins: [], lesson: {} };

/**
 * The workspace of a step as the server opens it. Its population is the step's number.
 * @param {number} step
 * @returns {Parts}
 */
export const stepOf = (step) => ({
  ...BLANK,
  scenario: scenarioOf(step),
  lesson: { id: "a", step },
});

/** @param {Parts} workspace */
export const linkTo = (workspace) => `#${JSON.stringify(workspace)}`;

/**
 * Gives the tab a new, empty storage.
 * @param {"working" | "full" | "blocked"} condition
 */
export function provideStorage(condition) {
  const items = new Map();
  /** @type {Pick<Storage, "getItem" | "setItem" | "removeItem">} */
  const storage = {
    getItem: (key) => items.get(key) ?? null,
    removeItem: (key) => items.delete(key),
    setItem(key, text) {
      if (condition === "full") throw new Error("full");
      items.set(key, text);
    },
  };
  function get() {
    if (condition === "blocked") throw new Error("blocked");
    return storage;
  }
  Object.defineProperty(globalThis, "sessionStorage", { get, configurable: true });
}

export class FakeTab {
  machine = startMachine(session.read(STORAGE_KEY));
  /** @type {Parts} */
  workspace = {};
  /** @type {string | undefined} */
  page;
  wasWarnedOfPins = false;
  #position = 0;

  /**
   * Opens a page by its link.
   * @param {string} page
   * @param {Parts} workspace
   */
  constructor(page, workspace, { isFramed = false } = {}) {
    this.isFramed = isFramed;
    this.history = [{ page, hash: linkTo(workspace) }];
    this.#openAddress();
  }

  get address() {
    return this.history[this.#position];
  }

  /** The page, the population and the step on screen. */
  get shown() {
    return [this.page, this.workspace.scenario?.population, this.workspace.lesson?.step];
  }

  /** @param {AsideEvent} event */
  dispatch(event) {
    const outcome = transition(this.machine, event, this.#read());
    this.machine = outcome.machine;
    if (outcome.show) this.edit(outcome.show);
    if (outcome.redirect) this.#setPage(outcome.redirect);
    if (outcome.warnOfPins) this.wasWarnedOfPins = true;
    return outcome;
  }

  /** @param {Parts} changes */
  edit(changes) {
    this.workspace = { ...this.workspace, ...changes };
    this.dispatch("edited");
  }

  /** @param {number} number */
  openStep(number) {
    this.edit(stepOf(number));
    this.dispatch("stepArrived");
  }

  /**
   * Goes to a page. Its history entry has the old link until `receiveLink`.
   * @param {string} page
   */
  goTo(page) {
    this.#setPage(page);
    this.#addEntry(this.address.hash);
  }

  /** Lets the server's link for the workspace arrive. */
  receiveLink() {
    const hash = linkTo(this.workspace);
    if (this.dispatch("linkArrived").replaceAddress) this.address.hash = hash;
    if (this.address.hash !== hash) this.#addEntry(hash);
  }

  /** @param {number} entries Negative for Back. */
  moveInHistory(entries) {
    this.#position += entries;
    this.dispatch("historyMoved");
    this.#openAddress();
  }

  reload() {
    session.write(STORAGE_KEY, this.machine.saved);
    this.machine = startMachine(session.read(STORAGE_KEY));
    this.page = undefined;
    this.#openAddress();
  }

  #openAddress() {
    this.edit(JSON.parse(this.address.hash.slice(1)));
    this.#setPage(this.address.page);
  }

  /** @param {string} page */
  #setPage(page) {
    if (page === this.page) return;
    this.page = page;
    this.dispatch(pageEvent(this.machine, this.#read()));
  }

  /** @param {string} hash */
  #addEntry(hash) {
    if (this.isFramed) return;
    this.#position++;
    this.history.splice(this.#position, Infinity, { page: this.page ?? "", hash });
  }

  /** @returns {Tab} */
  #read() {
    const { workspace, page, isFramed } = this;
    const { page: addressedPage, hash } = this.address;
    return { workspace, page, addressedPage, hash, isFramed, blank: BLANK, maxPins: MAX_PINS };
  }
}
