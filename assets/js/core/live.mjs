// Keeps a page's charts and readouts following the workspace, also during a drag.

import { showAddress } from "./address.mjs";
import { post } from "./server.mjs";
import { get, merge, set, watchWorkspace, workspace } from "./store.mjs";

// One request at a time would cap the redraws at one per round trip.
const MOST_IN_FLIGHT = 4;
const LEAST_GAP_MS = 25;
const RETRY_MS = 1500;

/**
 * Asks the server for a page's answer at each change of the workspace, and shows it.
 * @param {string} page
 * @param {object} charts How to draw, which the core does not know.
 * @param {(figures: Record<string, object>) => void} charts.drawFigures
 * @param {(callback: () => void) => () => void} charts.watchScreen
 * @returns {() => void} Stops following.
 */
export function follow(page, { drawFigures, watchScreen }) {
  let sent = 0; // Requests are numbered, so that a late answer never replaces a newer one.
  let accepted = 0;
  let inFlight = 0;
  let lastSentAt = -Infinity;
  let roundTrip = 50;
  let quickest = Infinity;
  let stale = true;
  let stopped = false;
  let offline = false;
  let timer, undrawn;

  function pump() {
    clearTimeout(timer);
    // Only distance is worth covering with more requests. A busy server would just get busier.
    const room = Math.min(MOST_IN_FLIGHT, 1 + Math.round(quickest / LEAST_GAP_MS));
    if (stopped || !stale || inFlight >= room) return;
    // Spreading requests over the round trip spreads the redraws too.
    const gap = Math.max(LEAST_GAP_MS, inFlight && roundTrip / room);
    const wait = lastSentAt + gap - performance.now();
    if (wait > 0) timer = setTimeout(pump, wait);
    else send();
  }

  async function send() {
    const number = ++sent;
    const startedAt = (lastSentAt = performance.now());
    stale = false;
    inFlight++;
    const reply = await post(`live/${page}`, { workspace: workspace() });
    inFlight--;
    if (stopped) return;
    if (!reply.failed) {
      const took = performance.now() - startedAt;
      roundTrip = (roundTrip + took) / 2;
      quickest = Math.min(quickest, took);
    }
    if (number > accepted) accept(reply, number);
    pump();
  }

  function accept(reply, number) {
    if (reply.failed) {
      if (number !== sent) return;
      offline = true;
      set(["problems", "server"], `${reply.problem} Your values are kept; trying again.`);
      setTimeout(refresh, RETRY_MS);
      return;
    }
    accepted = number;
    if (offline) set(["reconnections"], (get(["reconnections"]) ?? 0) + 1);
    offline = false;
    set(["problems", "server"], reply.problem);
    if (reply.problem) return;
    if (number === sent && !stale) showAddress(reply.link);
    // Answers that arrive together are drawn once.
    if (!undrawn) setTimeout(draw);
    undrawn = reply;
  }

  function draw() {
    const { figures = {}, ...live } = undrawn;
    undrawn = undefined;
    if (stopped) return;
    drawFigures(figures);
    merge({ live });
  }

  function refresh() {
    stale = true;
    pump();
  }

  const unwatch = watchWorkspace(refresh);
  const unwatchScreen = watchScreen(refresh);
  pump();
  return () => {
    stopped = true;
    unwatchScreen();
    unwatch();
    set(["problems", "server"], undefined);
    merge({ live: {}, figures: {} });
  };
}
