// The earlier fits of this tab, and the table that ranks them by their AIC.

import { get, useValue } from "../../core/store.mjs";

/** @import { HistoryEntry } from "./state.d.ts" */
/** @typedef {HistoryEntry & {aic: number}} RankedFit */

const h = React.createElement;
const MAX_ENTRIES = 24;
const HEADINGS = ["Fits to the same data", "AIC", "Gap"];
const HINT = "A lower AIC is better, and a gap under 2 means little.";

/**
 * Gives the history with a new fit first. It replaces an earlier fit with the same inputs.
 * @param {HistoryEntry} entry
 */
export function historyWith(entry) {
  const others = (get(["fitHistory"]) ?? []).filter(({ key }) => key !== entry.key);
  return [entry, ...others].slice(0, MAX_ENTRIES);
}

/** Ranks the present fit among those that saw the same numbers, since only their AICs compare. */
export function FitHistory() {
  const present = useValue(["fitResult", "entry"]);
  const history = useValue(["fitHistory"]) ?? [];
  if (!present || !hasAic(present)) return null;
  const fits = history.filter(hasAic).filter(({ group }) => group === present.group);
  if (fits.length < 2) {
    const invitation = `Fit another model to the same data to compare them here. ${HINT}`;
    return h("p", { className: "hint" }, invitation);
  }
  return h(
    "div",
    null,
    h("div", { id: "fit-history", className: "table" }, rankingTable(fits, present)),
    h("p", { className: "hint" }, HINT),
  );
}

/**
 * @param {HistoryEntry} entry
 * @returns {entry is RankedFit}
 */
function hasAic(entry) {
  return entry.aic !== null;
}

/**
 * A row for each fit, the best first.
 * @param {RankedFit[]} fits
 * @param {RankedFit} present
 */
function rankingTable(fits, present) {
  const ranked = fits.toSorted((a, b) => a.aic - b.aic);
  const rows = ranked.map((fit) => rankingRow(fit, ranked[0], fit.key === present.key));
  const headings = HEADINGS.map((text) => h("th", { key: text, scope: "col" }, text));
  return h("table", null, h("thead", null, h("tr", null, headings)), h("tbody", null, rows));
}

/**
 * @param {RankedFit} fit
 * @param {RankedFit} best
 * @param {boolean} isPresent
 */
function rankingRow(fit, best, isPresent) {
  const name = isPresent ? `${fit.model} (this fit)` : fit.model;
  const gap = fit === best ? "best" : `+${(fit.aic - best.aic).toFixed(1)}`;
  return h(
    "tr",
    { key: fit.key },
    h("th", { scope: "row", title: fit.free }, name, h("small", null, fit.free)),
    h("td", null, fit.aic.toFixed(1)),
    h("td", null, gap),
  );
}
