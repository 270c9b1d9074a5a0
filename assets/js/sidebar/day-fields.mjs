// The boxes for the days of an intervention or a campaign.

import { get, notify, set, useValue } from "../core/store.mjs";
import { dateOfDay } from "../lib/dates.mjs";
import { parse, rounded } from "../lib/numbers.mjs";
import { unitAfter } from "../lib/units.mjs";
import { Field } from "../ui/field.mjs";
import { isRepeatingSpell, setDay } from "./change-days.mjs";

/** @import { Dated } from "../core/workspace.d.ts" */
/** @import { Edge } from "./change-days.mjs" */
/** @import { ChangeField, ChangePath } from "./field-props.d.ts" */

const h = React.createElement;

/**
 * The start or the end of a change, with its date if the scenario has dates.
 * @param {ChangeField<Edge> & {keepsLength?: boolean}} props
 */
export function DayField(props) {
  const changePath = changePathOf(props.path);
  const edge = props.path[3];
  const change = useChange(changePath);
  const startDate = useValue(["scenario", "start_date"]);
  const day = change?.[edge];
  const date = startDate && day !== undefined ? dateOfDay(startDate, Math.round(day)) : "";

  /** @param {string} text */
  function requireEndOfSpell(text) {
    if (edge === "start" || text.trim() || !isRepeatingSpell(changePath, change)) return undefined;
    return { problem: `${props.label} cannot be empty while it repeats. Clear “Repeat every”.` };
  }

  return h(Field, {
    ...props,
    show: "count",
    optional: Boolean(props.placeholder),
    unitControl: h("span", { className: "unit" }, date),
    store: (_, next) => setDay(changePath, edge, next, props.keepsLength),
    intercept: requireEndOfSpell,
  });
}

/**
 * The day on which a campaign's repeats stop. A campaign that happens once needs none.
 * @param {ChangeField<"end">} props
 */
export function CampaignEndField(props) {
  const change = useChange(changePathOf(props.path));
  return change?.every || change?.end !== undefined ? h(DayField, props) : null;
}

/**
 * "Repeat every" for an intervention. One that has no end is given one, because a spell needs it.
 * @param {ChangeField<"every">} props
 */
export function RepeatField(props) {
  const changePath = changePathOf(props.path);
  const change = useChange(changePath);
  const length = change?.end === undefined ? 0 : rounded(change.end - change.start, 12);

  /** @param {number | undefined} every */
  function setRepeat(every) {
    const current = get(changePath);
    if (!every || current.end !== undefined) {
      set(props.path, every);
      return;
    }
    // Half of the period, in whole days where that leaves any.
    const end = current.start + (Math.floor(every / 2) || every / 2);
    set(changePath, { ...current, every, end });
    notify(`To repeat, it needs an end. The first spell now lasts until day ${end}.`);
  }

  /** @param {string} text */
  function refuseOverlap(text) {
    const every = parse(text, true);
    const problem = `It lasts ${length} ${unitAfter(length, "days")}, so it cannot repeat every ${every}. End it sooner.`;
    return every >= 1 && every < length ? { problem } : undefined;
  }

  return h(Field, { ...props, store: (_, every) => setRepeat(every), intercept: refuseOverlap });
}

/**
 * Gives the place of the change that a field belongs to.
 * @param {readonly [...ChangePath, string]} fieldPath
 * @returns {ChangePath}
 */
const changePathOf = ([root, list, index]) => [root, list, index];

/**
 * React hook: reads a change. A removed change is undefined until its card goes too.
 * @param {ChangePath} path
 * @returns {Dated | undefined}
 */
const useChange = (path) => useValue(path);
