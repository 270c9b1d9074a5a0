// The widgets of this folder that Python can place in a layout, by these names.

import { startReadingJobs } from "./reading-job.mjs";
import { startRecovery } from "./recovery.mjs";
import { startResults } from "./result.mjs";
import { startSharing } from "./sharing.mjs";
import { startTabStorage } from "./tab-storage.mjs";

export { FitFirstRows } from "./first-rows.mjs";
export { FitHistory } from "./history.mjs";
export { FitPeriodChart } from "./period-chart.mjs";
export { FitPeriod } from "./period.mjs";
export { FitDisease, FitOtherModel, FitPopulation, FitQuestion } from "./questions.mjs";
export { FitReadingControls, FitReadingProgress } from "./reading-controls.mjs";
export { FitCards, FitChart, FitList } from "./readouts.mjs";
export { FitStale, FitVerdict } from "./result.mjs";
export { FitSerialInterval } from "./serial-interval.mjs";
export { FitChangeData, FitDrop, FitSource, FitUpload, FitUploadKept } from "./sources.mjs";
export { FitFrame, FitStep, FitStepButton, FitSteps, FitUnless } from "./steps.mjs";
export { FitTransmission, FitUnknowns } from "./unknowns.mjs";

/** Starts what this page keeps running. main.mjs calls it once. */
export function start() {
  startTabStorage();
  startRecovery();
  startReadingJobs();
  startResults();
  startSharing();
}
