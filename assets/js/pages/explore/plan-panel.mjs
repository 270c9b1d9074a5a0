// The panel beside the chart that reports on the plan which a search found.

import { drawFigures } from "../../charts/drawing.mjs";
import { get, set, useValue } from "../../core/store.mjs";
import { replaceScenario } from "../../sidebar/holding.mjs";
import { Table } from "../../ui/readouts.mjs";
import { useFlag } from "../../ui/use-flag.mjs";

/** @import { Scenario } from "../../core/workspace.d.ts" */
/** @import { PlanReport } from "./state.d.ts" */

const h = React.createElement;

/** Whether the scenario is still the plan that the last search found, whatever the days shown. */
export function isPlanInPlace() {
  const found = get(["bestPlan", "scenario"]);
  return found !== undefined && withoutDays(found) === withoutDays(get(["scenario"]));
}

/** @param {Scenario} scenario */
const withoutDays = (scenario) => JSON.stringify({ ...scenario, days: undefined });

/**
 * Shows the report while there is one for the present model.
 * @param {React.PropsWithChildren<{graph: string}>} props The children are the graph's.
 */
export function PlanPanel({ graph, children }) {
  const found = useValue(["bestPlan"]);
  const model = useValue(["scenario", "model"]);
  if (!found || JSON.stringify(found.scenario.model) !== JSON.stringify(model)) return null;
  return h(Panel, { ...found, graph }, children);
}

/** @param {React.PropsWithChildren<{report: PlanReport, scenario: Scenario, graph: string}>} props */
function Panel({ report, scenario, graph, children }) {
  /** @type {React.RefObject<HTMLElement>} */
  const panel = React.useRef(null);
  useValue(["scenario"]);
  useFlag("shows-plan");
  React.useEffect(() => {
    if (report.figure) drawFigures({ [graph]: report.figure });
    panel.current?.focus({ preventScroll: true });
    // On a phone the chart sticks to the top, and the report must start just under it.
    if (matchMedia("(max-width: 900px)").matches) panel.current?.scrollIntoView();
  }, [report]);
  const isInPlace = isPlanInPlace();
  const onClose = () => set(["bestPlan"], undefined);
  const back = h(
    "button",
    { className: "link", onClick: () => replaceScenario(scenario) },
    "Go back to it",
  );
  return h(
    "aside",
    { ref: panel, className: "plan-panel", tabIndex: -1, "aria-label": report.title },
    h(
      "div",
      { className: "plan-head" },
      h("h2", null, report.title),
      h("button", { "aria-label": "Close the plan's report", onClick: onClose }, "Close"),
    ),
    h("p", { className: "hint" }, report.aim),
    !isInPlace && h("p", { className: "plan-left" }, "The chart now shows another plan. ", back),
    report.shortfall && h("p", { className: "plan-shortfall" }, report.shortfall),
    report.measures.map((measure, key) => h(Values, { key, ...measure })),
    h(Table, { path: ["bestPlan", "report", "table"], label: "The plan against others" }),
    report.notes.length > 0 && h("ul", null, report.notes.map(note)),
    report.figure && h(TradeOff, { caption: report.caption }, children),
  );
}

/** @type {(text: string, key: number) => React.ReactNode} */
const note = (text, key) => h("li", { key }, text);

/** @param {PlanReport["measures"][number]} props */
function Values({ title, lines }) {
  const pairs = lines.map(([label, value], key) =>
    h("div", { key }, h("dt", null, label), h("dd", null, value)),
  );
  return h(React.Fragment, null, h("h3", null, title), h("dl", null, pairs));
}

/** @param {React.PropsWithChildren<{caption: string}>} props */
function TradeOff({ caption, children }) {
  return h(
    React.Fragment,
    null,
    h("h3", null, "The best for each effort"),
    h("div", { className: "plan-chart" }, children),
    h("p", { className: "hint" }, caption),
  );
}
