// A finished fit: receiving it, showing its verdict, and using or mending it.

import { goTo } from "../../core/address.mjs";
import { runJob } from "../../core/jobs.mjs";
import { get, merge, notify, set, useValue, watch } from "../../core/store.mjs";
import { decodeBase64 } from "../../lib/base64.mjs";
import { downloadBlob } from "../../lib/download.mjs";
import { historyWith } from "./history.mjs";

/** @import { Workspace } from "../../core/workspace.d.ts" */
/** @import { FitResult, InputKeys, Remedy } from "./state.d.ts" */

const h = React.createElement;
const INPUTS = /** @type {const} */ (["data", "scenario", "settings"]);

/** Starts to keep the result of each fit that finishes, and to open the step that shows it. */
export function startResults() {
  watch(
    () => [get(["job", "result"])],
    () => {
      /** @type {FitResult | undefined} */
      const result = get(["job", "result"]);
      // The jobs of other pages put their results in the same place.
      if (!result?.fitted) return;
      merge({
        fitResult: result,
        fitHistory: historyWith(result.entry),
        fit: { ...get(["fit"]), step: "result" },
      });
    },
  );
}

/**
 * Lists what the user has changed since a fit.
 * @param {FitResult | undefined} result
 * @param {InputKeys | undefined} now
 */
function changedSince(result, now) {
  if (!now || !result) return [];
  return INPUTS.filter(
    (input) => now[input] !== result.inputs[input] && now[input] !== result.appliedInputs[input],
  );
}

/**
 * Says what the user has changed since the fit, if anything.
 * @param {{inputWords: Record<keyof InputKeys, string>}} props
 */
export function FitStale({ inputWords }) {
  const changed = changedSince(useValue(["fitResult"]), useValue(["live", "inputs"]));
  if (!changed.length) return null;
  const listed = new Intl.ListFormat("en").format(changed.map((input) => inputWords[input]));
  const text = `Out of date: since this fit you have changed ${listed}. Fit again to update it.`;
  return h("div", { className: "fit-stale", role: "status" }, text);
}

/** The verdict and what was fitted, beside what to do next. */
export function FitVerdict() {
  const result = useValue(["fitResult"]);
  const isStale = changedSince(result, useValue(["live", "inputs"])).length > 0;
  if (!result) return null;
  const { verdict, sentence } = result;
  const words = [verdict && h("h2", null, verdict.text), h("p", null, sentence)];
  const save = h("button", { onClick: () => saveWorkbook(result) }, "Export (XLSX)");
  return h(
    "div",
    { className: "fit-verdict", "data-grade": verdict?.grade },
    h("div", { role: "status" }, ...words),
    h("div", { className: "fit-row" }, nextButton(result, isStale), save),
  );
}

/**
 * The button that uses a fit's values or, if it failed, the one that may mend it.
 * @param {FitResult} result
 * @param {boolean} isStale A remedy would then undo what the user has changed.
 */
function nextButton(result, isStale) {
  /** @type {(label: string, onClick: () => void) => React.ReactNode} */
  const button = (label, onClick) => h("button", { className: "primary", onClick }, label);
  const { hasFailed, remedy } = result;
  if (!hasFailed) return button("Use these values", () => openInExplore(result));
  if (remedy && !isStale) return button(remedy.label, () => fitAgain(remedy));
  return button("Change what to fit", () => set(["fit", "step"], "setup"));
}

/** @param {Remedy} remedy */
function fitAgain({ settings, job }) {
  set(["fit", "settings"], settings);
  runJob("fit", job);
}

/**
 * The parts of the workspace with which Explore shows a fit over its data.
 * @param {FitResult} result
 * @returns {Pick<Workspace, "scenario" | "held" | "observed" | "view">}
 */
export function shownOnExplore({ fitted, observed }) {
  const quantity = observed[0]?.measure === "current_cases" ? "compartments" : "daily";
  return { scenario: fitted, held: {}, observed, view: { ...get(["view"]), quantity } };
}

/**
 * Sets the sliders to the fitted values, and opens Explore on the chart that shows the data.
 * @param {FitResult} result
 */
function openInExplore(result) {
  const { appliedSettings: settings, appliedAnswers: answers } = result;
  const fit = { ...get(["fit"]), settings, answers };
  merge({ ...shownOnExplore(result), fit, resets: Date.now() });
  goTo("explore");
  notify("The sliders now hold the fitted values, and the dots are your data.");
}

/** @param {FitResult} result */
function saveWorkbook({ workbook }) {
  downloadBlob(new Blob([decodeBase64(workbook)]), "epidash-fit.xlsx");
}
