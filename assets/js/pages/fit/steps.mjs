// The Fit page's three steps: which one is open, and the buttons that lead between them.

import { set, useValue } from "../../core/store.mjs";

/** @import { Path } from "../../core/state.d.ts" */
/** @import { Step } from "./state.d.ts" */

const h = React.createElement;

/** React hook: gives the open step. */
const useStep = () => useValue(["fit", "step"]) ?? "data";

/** @param {Step} step */
const openStep = (step) => set(["fit", "step"], step);

/**
 * Wraps the page, and tells the style sheet which step is open and whether there are data.
 * @param {React.PropsWithChildren} props
 */
export function FitFrame({ children }) {
  const hasData = Boolean(useValue(["fit", "source"]));
  const step = useStep();
  React.useEffect(() => {
    window.scrollTo(0, 0);
    document.querySelector(".fit-main")?.scrollTo(0, 0);
    if (hasData) restoreFocus();
  }, [step, hasData]);
  return h(
    "div",
    { className: "fit", "data-step": step, "data-empty": hasData ? undefined : "" },
    children,
  );
}

/** Focuses the open step's button if the button that led here has gone, and the focus with it. */
function restoreFocus() {
  if (document.activeElement !== document.body) return;
  const button = document.querySelector(".steps [aria-current]");
  if (button instanceof HTMLElement) button.focus();
}

/**
 * A numbered button for each step. One is disabled until it has something to show.
 * @param {{steps: {value: Step, label: string}[]}} props
 */
export function FitSteps({ steps }) {
  const current = useStep();
  const isRead = useValue(["live", "data", "isRead"]);
  const result = useValue(["fitResult"]);
  const canOpen = { data: true, setup: Boolean(isRead), result: Boolean(result) };
  const buttons = steps.map(({ value, label }, index) =>
    h(
      "button",
      {
        key: value,
        "aria-current": value === current ? "step" : undefined,
        disabled: !canOpen[value],
        onClick: () => openStep(value),
      },
      h("b", { "aria-hidden": true }, index + 1),
      label,
    ),
  );
  return h("nav", { className: "steps", "aria-label": "Steps" }, buttons);
}

/**
 * A button that opens a step.
 * @param {React.PropsWithChildren<{step: Step}>} props
 */
export function FitStepButton({ step, children }) {
  return h("button", { onClick: () => openStep(step) }, children);
}

/**
 * Shows its children while the step is open.
 * @param {React.PropsWithChildren<{step: Step}>} props
 */
export function FitStep({ step, children }) {
  return useStep() === step ? children : null;
}

/**
 * Shows its children while the value at a path is not set. It is the opposite of `When`.
 * @param {React.PropsWithChildren<{path: Path}>} props
 */
export function FitUnless({ path, children }) {
  return useValue(path) ? null : children;
}
