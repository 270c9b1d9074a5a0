// A finished fit: receiving it, saying when it is out of date, and using its values.

import { goTo } from "../../core/address.mjs";
import { get, merge, notify, useValue, watch } from "../../core/store.mjs";
import { decodeBase64 } from "../../lib/base64.mjs";
import { downloadBlob } from "../../lib/download.mjs";
import { historyWith } from "./history.mjs";

/** @import { FitResult, InputKeys } from "./state.d.ts" */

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
 * Says what the user has changed since the fit, if anything.
 * @param {{inputWords: Record<keyof InputKeys, string>}} props
 */
export function FitStale({ inputWords }) {
  const now = useValue(["live", "inputs"]);
  const result = useValue(["fitResult"]);
  if (!now || !result) return null;
  const changed = INPUTS.filter(
    (input) => now[input] !== result.inputs[input] && now[input] !== result.appliedInputs[input],
  );
  if (!changed.length) return null;
  const listed = new Intl.ListFormat("en").format(changed.map((input) => inputWords[input]));
  const text = `Out of date: since this fit you have changed ${listed}. Fit again to update it.`;
  return h("div", { className: "fit-stale", role: "status" }, text);
}

/** The buttons that use the fitted values and that export the fit. */
export function FitActions() {
  const result = useValue(["fitResult"]);
  if (!result) return null;
  return h(
    "div",
    { className: "fit-row" },
    h("button", { className: "primary", onClick: () => openInExplore(result) }, "Use these values"),
    h("button", { onClick: () => saveWorkbook(result) }, "Export (XLSX)"),
  );
}

/**
 * Sets the sliders to the fitted values, and opens Explore on the chart that shows the data.
 * @param {FitResult} result
 */
function openInExplore({ fitted, observed, appliedSettings }) {
  const quantity = observed[0]?.measure === "current_cases" ? "compartments" : "daily";
  merge({
    scenario: fitted,
    observed,
    view: { ...get(["view"]), quantity },
    fit: { ...get(["fit"]), settings: appliedSettings },
    resets: Date.now(),
  });
  goTo("explore");
  notify("The sliders now hold the fitted values, and the dots are your data.");
}

/** @param {FitResult} result */
function saveWorkbook({ workbook }) {
  downloadBlob(new Blob([decodeBase64(workbook)]), "epidash-fit.xlsx");
}
