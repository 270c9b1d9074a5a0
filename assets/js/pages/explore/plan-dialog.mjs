// The dialog "Find the best…": the aim, what may vary, and the job that searches.

import { command } from "../../core/server.mjs";
import { get, set, useValue } from "../../core/store.mjs";
import { closeFindBest } from "../../sidebar/find-best.mjs";
import { Bounds } from "../../ui/bounds.mjs";
import { NumberField } from "../../ui/field.mjs";
import { Job } from "../../ui/job.mjs";
import { Sheet } from "../../ui/sheet.mjs";
import { isPlanInPlace } from "./plan-panel.mjs";

/** @import { PlanForm, PlanResult, PlanRow } from "./state.d.ts" */

const h = React.createElement;

/** Shows the dialog while a measure's button has opened it. */
export function PlanDialog() {
  const isOpen = Boolean(useValue(["plan", "measure"]));
  React.useEffect(() => closeFindBest, []);
  const sheet = { title: "Find the best plan", className: "plan-dialog", onClose: closeFindBest };
  return isOpen ? h(Sheet, sheet, h(Form)) : null;
}

function Form() {
  const form = useValue(["live", "planForm"]);
  const { server, ...ofFields } = useValue(["problems"]);
  const problem = server ?? form?.problem;
  const isRunning = useValue(["job", "status"]) === "running";
  const hasBadEntry = Object.keys(ofFields).length > 0;
  React.useEffect(() => set(["plan", "isFound"], isPlanInPlace()), []);
  useResult();
  return h(
    React.Fragment,
    null,
    form && h(Aims, { form, disabled: isRunning }),
    form && h(Varied, { form, disabled: isRunning }),
    h(
      "fieldset",
      { className: "plan-run", disabled: hasBadEntry && !isRunning },
      problem && h("p", { className: "job-problem", role: "alert" }, problem),
      h(Job, { name: "best_plan", manual: true, label: "Find it" }),
    ),
  );
}

/** React hook: puts a finished search's plan in place, and closes the dialog. */
function useResult() {
  const result = /** @type {PlanResult | undefined} */ (useValue(["job", "result"]));
  React.useEffect(() => void (result && takePlan(result)), [result]);
}

/** @param {PlanResult} result */
async function takePlan({ chosen, report }) {
  const problem = await command("use_plan", chosen);
  closeFindBest();
  if (!problem) set(["bestPlan"], { report, scenario: get(["scenario"]) });
}

/** @param {{form: PlanForm, disabled: boolean}} props */
function Aims({ form, disabled }) {
  const stored = useValue(["plan", "aim"]);
  const chosen = form.aims.some(({ value }) => value === stored) ? stored : form.aim;
  const options = form.aims.map(({ value, label }) => {
    const onChange = () => set(["plan", "aim"], value);
    const input = h("input", { type: "radio", name: "aim", checked: value === chosen, onChange });
    return h("label", { key: value }, input, label);
  });
  return h(
    "fieldset",
    { className: "plan-aims", disabled },
    h("legend", null, "What is the aim?"),
    options,
    h("p", { className: "hint" }, form.note),
  );
}

/** @param {{form: PlanForm, disabled: boolean}} props */
function Varied({ form: { groups, doses }, disabled }) {
  const listed = groups.map(({ title, rows }) =>
    h(
      "div",
      { key: rows[0].name, role: "group", "aria-label": title },
      h("h3", null, title),
      rows.map((row) => h(Row, { key: row.name, row })),
    ),
  );
  return h(
    "fieldset",
    { disabled },
    h("legend", null, "What may vary, and how far?"),
    doses && h(Doses, doses),
    listed,
  );
}

/** @param {{row: PlanRow}} props */
function Row({ row }) {
  const isTicked = useValue(["plan", "ticks", row.name]) ?? row.isTicked;
  const bounds = useValue(["plan", "bounds", row.name]) ?? row.bounds;
  const onChange = () => set(["plan", "ticks", row.name], !isTicked);
  /** @param {number[]} next */
  const onBounds = (next) => set(["plan", "bounds", row.name], next);
  return h(
    "div",
    { className: "unknown" },
    h("label", null, h("input", { type: "checkbox", checked: isTicked, onChange }), row.label),
    isTicked ? h(Bounds, { ...row, bounds, onBounds }) : h("span", { className: "hint" }, row.now),
  );
}

/** @param {NonNullable<PlanForm["doses"]>} props */
function Doses(props) {
  const isTicked = useValue(["plan", "byAge"]) ?? props.isTicked;
  const value = useValue(["plan", "doses"]) ?? props.count ?? undefined;
  const inShares = useValue(["scenario", "population"]) === 1;
  const onChange = () => set(["plan", "byAge"], !isTicked);
  const count = h(NumberField, {
    label: "Doses in all",
    show: inShares ? "percent" : "count",
    unit: inShares ? "%" : "",
    limits: [0, null],
    value,
    onValue: (next) => set(["plan", "doses"], next),
  });
  const tick = h("input", { type: "checkbox", checked: isTicked, onChange });
  return h(
    "div",
    { className: "unknown plan-doses" },
    h("label", null, tick, "Which ages get the doses"),
    isTicked && props.count !== null && count,
  );
}
