// The question about the period: the first wave, all the data, or two typed ends.

import { get, set, useValue } from "../../core/store.mjs";
import { formatDate } from "../../lib/dates.mjs";
import { DateBox } from "../../sidebar/boxes.mjs";
import { Field } from "../../ui/field.mjs";
import { periodOf, withPeriod } from "./period-days.mjs";

/** @import { Overview, Period } from "./setup.d.ts" */

const h = React.createElement;
const SETTINGS = /** @type {const} */ (["fit", "settings"]);
const END_LABELS = { first: "From", last: "To" };

/**
 * Stores a period.
 * @param {Period | undefined} period Undefined is all the data.
 * @param {Overview} overview
 */
export function choosePeriod(period, overview) {
  const { settings = {}, answers, ...rest } = get(["fit"]) ?? {};
  set(["fit"], {
    ...rest,
    settings: withPeriod(settings, period, overview),
    answers: { ...answers, whole_period: !period },
  });
}

/** The buttons and the boxes that choose the period. */
export function FitPeriod() {
  const overview = useValue(["live", "overview"]);
  const settings = useValue(SETTINGS) ?? {};
  const isOpen = useValue(["live", "questions", "open"])?.includes("period");
  if (!overview) return null;
  const { firstWave, ends, hasDates } = overview;
  const chosen = periodOf(settings, overview).join();
  /** @type {(label: string, period?: Period) => React.ReactNode} */
  const button = (label, period) => {
    const isChosen = !isOpen && chosen === (period ?? ends).join();
    const onClick = () => choosePeriod(period, overview);
    return h("button", { "aria-pressed": isChosen, onClick }, label);
  };
  const boxes = Object.entries(END_LABELS).map(([key, label]) =>
    hasDates
      ? h(DateBox, { key, label, path: [...SETTINGS, key] })
      : h(Field, { key, label: `${label} day`, path: [...SETTINGS, `${key}_day`], optional: true }),
  );
  return h(
    React.Fragment,
    null,
    h(
      "div",
      { className: "chips", role: "group", "aria-label": "Period" },
      firstWave && button("The first wave (suggested)", firstWave),
      button("All the data"),
    ),
    h("div", { className: "fit-ends" }, boxes),
    h("p", { className: "hint" }, "Or drag across the chart of all the data."),
    hasDates && h(DayZero),
  );
}

/** Says that the scenario has its own day 0, which does not move with the period, and frees it. */
function DayZero() {
  const date = useValue(["scenario", "start_date"]);
  const isNarrowed = useValue([...SETTINGS, "first"]) !== undefined;
  if (!date || !isNarrowed) return null;
  const onClick = () => set(["scenario", "start_date"], undefined);
  return h(
    "p",
    { className: "hint" },
    `The model starts on ${formatDate(Date.parse(date))}, whatever the period. `,
    h("button", { className: "link", onClick }, "Start it with the period"),
  );
}
