// A job's button, its place in the queue, its progress and its sentence.

import { cancel, end, isUploadInDoubt, start } from "../core/jobs.mjs";
import { get, set, useValue } from "../core/store.mjs";
import { Glossed } from "./glossed.mjs";

const h = React.createElement; // Waiting for a pause keeps a drag from starting a job at every step.
const SETTLE_MS = 600;
const ORDINALS = { one: "st", two: "nd", few: "rd", other: "th" };
const ordinal = (n) => n + ORDINALS[new Intl.PluralRules("en", { type: "ordinal" }).select(n)];

function Waiting() {
  const { share, place, trouble, isRerun } = useValue(["job"]) ?? {};
  const note =
    trouble ||
    (place ? `${ordinal(place)} in the queue` : isRerun && "Started again after an interruption.");
  return [
    h(
      "span",
      {
        key: "note",
        className: `job-note ${trouble ? "job-problem" : place ? "job-place" : ""}`,
        role: "status",
      },
      note,
    ),
    !trouble &&
      !place &&
      h("progress", { key: "bar", value: share || undefined, "aria-label": "Progress" }),
  ];
}

// Runs by itself when the live answer's `job` key changes, unless it is `manual`.
export function Job({
  name,
  build,
  manual,
  label = "Run",
  staleNote = "The settings have changed since this result.",
}) {
  const wanted = useValue(["live", "job"]);
  const { status, problem, key, resultKey } = useValue(["job"]) ?? {};
  React.useEffect(() => () => (cancel(), set(["job"], undefined)), [name, build]);
  React.useEffect(() => {
    if (wanted === get(["job", "key"])) return undefined;
    if (!wanted && !(name === "fit" && isUploadInDoubt())) cancel();
    if (!wanted || manual) return undefined;
    const timer = setTimeout(
      () => wanted !== get(["job", "key"]) && start(name, wanted),
      get(["job", "key"]) ? SETTLE_MS : 0,
    );
    return () => clearTimeout(timer);
  }, [wanted, name, build]);

  const isStale = resultKey !== undefined && resultKey !== wanted;
  const isRefused = key === wanted && status === "busy";
  const run = h(
    "button",
    { className: "primary", disabled: !wanted, onClick: () => start(name, wanted) },
    isRefused ? "Try again" : label,
  );
  let content = manual ? [run, isStale && staleNote && h("span", null, staleNote)] : [];
  if (!manual && resultKey)
    content = [h("span", { className: "hint" }, isStale ? "Out of date" : "Up to date")];
  if (status === "running") {
    // Also calls off a run that was about to replace this one.
    const onClick = () => end({ status: "cancelled", key: wanted });
    content = [h("button", { onClick }, "Cancel"), h(Waiting)];
  } else if (key === wanted && status === "cancelled") {
    content = [run, h("span", null, "Cancelled.")];
  } else if (isRefused || (key === wanted && status === "failed")) {
    content = [run, h("span", { className: "job-problem", role: "alert" }, problem)];
  }
  return h("div", { className: isStale ? "job stale" : "job", "data-status": status }, ...content);
}

// The job's sentence once it is about the present settings, and the quick one until then.
export function Sentence() {
  const live = useValue(["live"]);
  const job = useValue(["job"]);
  const finished = live.job && job?.resultKey === live.job && job.result.sentence;
  return h(
    "div",
    { className: "summary", role: "status" },
    h(Glossed, { text: finished || live.sentence }),
  );
}
