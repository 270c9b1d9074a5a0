// The widgets of this folder that Python can place in a layout, by these names.

import { startFitData } from "./data.mjs";
import { startFitSteps } from "./steps.mjs";

export { FitChangeData, FitDrop, FitSource, FitReadingControls, FitUpload } from "./data.mjs";
export {
  FitActions,
  FitCards,
  FitChart,
  FitFrame,
  FitStepButton,
  FitHistory,
  FitList,
  FitStale,
  FitStep,
  FitSteps,
  FitUnknowns,
  FitUnless,
  RemoveObserved,
} from "./steps.mjs";

/** Starts what this page keeps running. main.mjs calls it once. */
export function start() {
  startFitData();
  startFitSteps();
}
