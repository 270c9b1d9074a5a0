// A job's button, its place in the queue, its progress and its sentence.

import { cancelJob, isInputInDoubt, runJob } from "../core/jobs.mjs";
import { get, set, useValue } from "../core/store.mjs";
import { Glossed } from "./glossed.mjs";

/** @import { JobState } from "../core/jobs.mjs" */
/**
 * @typedef {object} JobProps
 * @property {string} name The job's name in its page's `jobs`.
 * @property {string} [renderId] Changes each time that the view is built, which forgets its job.
 * @property {boolean} [manual] Whether the job waits for a click. Otherwise it runs by itself.
 * @property {string} [label] The text of the button that runs it.
 * @property {string} [staleNote] Shown beside that button when the result is out of date.
 */

const h = React.createElement;
// Waiting for a pause keeps a drag from starting a job at every step.
const SETTLE_MS = 600;
const STALE_NOTE = "The settings have changed since this result.";
/** @type {Partial<Record<Intl.LDMLPluralRule, string>>} */
const ORDINAL_ENDINGS = { one: "st", two: "nd", few: "rd", other: "th" };

/**
 * Runs a view's job, and shows its button, its progress or why it failed.
 * @param {JobProps} props
 */
export function Job(props) {
  const wantedKey = useValue(["live", "job"]);
  const job = useValue(["job"]) ?? {};
  useJobFor(wantedKey, props);
  const isStale = job.resultKey !== undefined && job.resultKey !== wantedKey;
  return h(
    "div",
    { className: isStale ? "job stale" : "job", "data-status": job.status },
    ...controls(job, wantedKey, isStale, props),
  );
}

/** Shows the job's sentence once it is about the present settings, and the quick one until then. */
export function Sentence() {
  const live = useValue(["live"]);
  const resultKey = useValue(["job", "resultKey"]);
  /** @type {string | undefined} */
  const jobSentence = useValue(["job", "result", "sentence"]);
  const isUpToDate = Boolean(live.job) && resultKey === live.job;
  const text = (isUpToDate && jobSentence) || live.sentence;
  return h("div", { className: "summary", role: "status" }, h(Glossed, { text }));
}

/**
 * React hook: runs the job when its inputs change, and cancels it when they or the view are gone.
 * @param {string | undefined} wantedKey Names the present inputs, if the job can run on them.
 * @param {JobProps} props
 */
function useJobFor(wantedKey, { name, renderId, manual }) {
  React.useEffect(() => forgetJob, [name, renderId]);
  React.useEffect(() => {
    const isNew = () => wantedKey !== get(["job", "key"]);
    if (!isNew()) return undefined;
    // While a lost file is sent again the inputs are missing, but the job is still wanted.
    if (!wantedKey && !isInputInDoubt(name)) cancelJob();
    if (!wantedKey || manual) return undefined;
    const delay = get(["job", "key"]) ? SETTLE_MS : 0;
    const timer = setTimeout(() => isNew() && runJob(name, wantedKey), delay);
    return () => clearTimeout(timer);
  }, [wantedKey, name, renderId]);
}

/** Cancels the job, and removes its result. */
function forgetJob() {
  cancelJob();
  set(["job"], undefined);
}

/**
 * Chooses the button and the text that suit the job's status.
 * @param {JobState} job
 * @param {string | undefined} wantedKey
 * @param {boolean} isStale Whether the result is for other inputs.
 * @param {JobProps} props
 * @returns {React.ReactNode[]}
 */
function controls(job, wantedKey, isStale, props) {
  const { name, manual, label = "Run", staleNote = STALE_NOTE } = props;
  if (job.status === "running") {
    // The key also calls off a run that was about to replace this one.
    const onClick = () => cancelJob({ key: wantedKey });
    return [h("button", { onClick }, "Cancel"), h(Progress, { job })];
  }
  // How a run on other inputs ended no longer matters.
  const status = job.key === wantedKey ? job.status : undefined;
  const onClick = () => wantedKey && runJob(name, wantedKey);
  const text = status === "busy" ? "Try again" : label;
  const run = h("button", { className: "primary", disabled: !wantedKey, onClick }, text);
  if (status === "cancelled") return [run, h("span", null, "Cancelled.")];
  if (status === "busy" || status === "failed") {
    return [run, h("span", { className: "job-problem", role: "alert" }, job.problem)];
  }
  if (manual) return [run, isStale && staleNote && h("span", null, staleNote)];
  if (!job.resultKey) return [];
  return [h("span", { className: "hint" }, isStale ? "Out of date" : "Up to date")];
}

/**
 * Shows what holds a job up, or else how far it is.
 * @param {{job: JobState}} props
 */
function Progress({ job }) {
  const { text, className } = progressNote(job);
  const isHeldUp = job.trouble || job.place;
  return h(
    React.Fragment,
    null,
    h("span", { className: `job-note ${className}`, role: "status" }, text),
    !isHeldUp && h("progress", { value: job.share || undefined, "aria-label": "Progress" }),
  );
}

/**
 * Chooses the note beside the Cancel button.
 * @param {JobState} job
 */
function progressNote({ trouble, place, isRerun }) {
  if (trouble) return { text: trouble, className: "job-problem" };
  if (place) return { text: `${ordinal(place)} in the queue`, className: "job-place" };
  return { text: isRerun ? "Started again after an interruption." : "", className: "" };
}

/**
 * Writes a number as "1st", "2nd" and so on.
 * @param {number} number
 */
function ordinal(number) {
  const rule = new Intl.PluralRules("en", { type: "ordinal" }).select(number);
  return `${number}${ORDINAL_ENDINGS[rule]}`;
}
