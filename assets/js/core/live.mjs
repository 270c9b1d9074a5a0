// Keeps a page's charts and readouts following the workspace, also during a drag.

import { showAddress } from "./address.mjs";
import { recall, remember } from "./answers.mjs";
import { post } from "./server.mjs";
import { imagine, merge, set, watchWorkspace, workspace } from "./store.mjs";
import { saidIfSlow } from "./waits.mjs";

/** @import { Reply } from "./server.mjs" */
/** @import { LiveAnswer, State } from "./state.d.ts" */

/** @typedef {NonNullable<State["figures"]>} Figures */
/** @typedef {LiveAnswer & {link: string, figures?: Figures, isRepeatable?: boolean}} FullAnswer */
/**
 * @typedef {object} Charts What the core needs from the charts, which it may not import.
 * @property {(figures: Figures) => void} drawFigures
 * @property {(callback: () => void) => () => void} watchScreen Reports a change of the screen.
 */

// One request at a time would allow only one redraw for each round trip.
const MAX_IN_FLIGHT = 4;
const MIN_GAP_MS = 25;
const FIRST_ROUND_TRIP_MS = 50;
const RETRY_MS = 1500;
// Looking ahead is only for a server that has time to spare.
const MAX_ROUND_TRIP_TO_LOOK_AHEAD_MS = 100;
const LOOK_AHEAD_AFTER_MS = 40;

/** @type {(() => void) | undefined} */
let likelyChange;

/**
 * Names the change that the user is likely to make next, so that its answer can be ready.
 * @param {() => void} change As `imagine` takes it.
 */
export function expectChange(change) {
  likelyChange = change;
}

/**
 * Asks the server for a page's answer at each change of the workspace, and shows it.
 * @param {string} page
 * @param {Charts} charts
 * @returns {() => void} Stops following.
 */
export function follow(page, { drawFigures, watchScreen }) {
  const scheduler = new Scheduler(page, drawFigures);
  const refresh = () => scheduler.refresh();
  const unwatchWorkspace = watchWorkspace(refresh);
  const unwatchScreen = watchScreen(refresh);
  refresh();
  return () => {
    scheduler.stop();
    likelyChange = undefined;
    unwatchScreen();
    unwatchWorkspace();
    set(["problems", "server"], undefined);
    merge({ live: {}, figures: {} });
  };
}

/** Decides when to send a request, and which answers to draw. The last value is always sent. */
class Scheduler {
  // Requests are numbered, so that a late answer never replaces a newer one.
  #lastSent = 0;
  #lastAccepted = 0;
  #inFlight = 0;
  #lastSentAt = -Infinity;
  #usualRoundTrip = FIRST_ROUND_TRIP_MS;
  #quickestRoundTrip = Infinity;
  #hasUnsentChange = false;
  #isStopped = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #sendTimer;
  /** @type {FullAnswer | undefined} */
  #undrawn;
  #page;
  #drawFigures;

  /**
   * @param {string} page
   * @param {Charts["drawFigures"]} drawFigures
   */
  constructor(page, drawFigures) {
    this.#page = page;
    this.#drawFigures = drawFigures;
  }

  /** Asks for a new answer, as soon as the pace allows. */
  refresh() {
    this.#hasUnsentChange = true;
    this.#sendWhenDue();
  }

  /** Sends and draws nothing more. */
  stop() {
    this.#isStopped = true;
  }

  /** Sends any change now, or sets a timer for it, or leaves it until an answer makes room. */
  #sendWhenDue() {
    clearTimeout(this.#sendTimer);
    // The quickest round trip measures distance, which more requests can cover.
    // A busy server would only get busier.
    const room = Math.min(MAX_IN_FLIGHT, 1 + Math.round(this.#quickestRoundTrip / MIN_GAP_MS));
    if (this.#isStopped || !this.#hasUnsentChange || this.#inFlight >= room) return;
    // Spreading requests over the round trip spreads the redraws too.
    const evenGap = this.#inFlight > 0 ? this.#usualRoundTrip / room : 0;
    const wait = this.#lastSentAt + Math.max(MIN_GAP_MS, evenGap) - performance.now();
    if (wait > 0) this.#sendTimer = setTimeout(() => this.#sendWhenDue(), wait);
    else this.#send();
  }

  /** Sends the present workspace, and deals with the reply. */
  async #send() {
    const number = ++this.#lastSent;
    const sentAt = performance.now();
    this.#lastSentAt = sentAt;
    this.#hasUnsentChange = false;
    this.#inFlight++;
    const body = { workspace: workspace() };
    const key = this.#keyOf(body);
    const isWanted = () => number === this.#lastSent && !this.#hasUnsentChange && !this.#isStopped;
    const known = recall(key);
    /** @type {Reply<FullAnswer>} */
    const reply = known ?? (await saidIfSlow(post(`live/${this.#page}`, body, { isWanted })));
    this.#inFlight--;
    if (this.#isStopped) return;
    if (!reply.failed) {
      if (!known) this.#recordRoundTrip(performance.now() - sentAt);
      if (number > this.#lastAccepted) this.#accept(reply, number);
      if (!known && reply.isRepeatable) remember(key, reply);
    } else if (isWanted()) {
      set(["problems", "server"], `${reply.problem} Your values are kept; trying again.`);
      setTimeout(() => this.refresh(), RETRY_MS);
    }
    this.#sendWhenDue();
  }

  /** @param {number} milliseconds */
  #recordRoundTrip(milliseconds) {
    this.#usualRoundTrip = (this.#usualRoundTrip + milliseconds) / 2;
    this.#quickestRoundTrip = Math.min(this.#quickestRoundTrip, milliseconds);
  }

  /**
   * Shows the newest reply so far: its problem, or else its answer.
   * @param {Reply<FullAnswer>} reply
   * @param {number} number
   */
  #accept(reply, number) {
    this.#lastAccepted = number;
    set(["problems", "server"], reply.problem);
    if (reply.problem !== undefined) return;
    if (number === this.#lastSent && !this.#hasUnsentChange) showAddress(reply.link);
    // Answers that may arrive together are drawn once. A lone one can still make this frame.
    if (!this.#undrawn && this.#inFlight > 0) setTimeout(() => this.#draw(), 0);
    else if (!this.#undrawn) queueMicrotask(() => this.#draw());
    this.#undrawn = reply;
  }

  /** Draws the newest answer's figures, and gives the rest of it to the readouts. */
  #draw() {
    if (this.#isStopped || !this.#undrawn) return;
    const { figures = {}, ...live } = this.#undrawn;
    this.#undrawn = undefined;
    this.#drawFigures(figures);
    merge({ live });
    if (likelyChange) setTimeout(() => this.#lookAhead(), LOOK_AHEAD_AFTER_MS);
  }

  /** Fetches the answer to the change that is likely to come next, unless values still move. */
  async #lookAhead() {
    if (!likelyChange || this.#isStopped || this.#inFlight || this.#hasUnsentChange) return;
    const body = { workspace: imagine(likelyChange) };
    const key = this.#keyOf(body);
    likelyChange = undefined;
    if (this.#usualRoundTrip > MAX_ROUND_TRIP_TO_LOOK_AHEAD_MS || recall(key)) return;
    /** @type {Reply<FullAnswer>} */
    const reply = await post(`live/${this.#page}`, body, { isWanted: () => false });
    if (reply.isRepeatable) remember(key, reply);
  }

  /** @param {object} body */
  #keyOf(body) {
    return `${this.#page} ${JSON.stringify(body)}`;
  }
}
