// The Fit page's steps, its table of unknowns, and its results.

import { drawFigures } from "../../charts/drawing.mjs";
import { watchScreen } from "../../charts/screen.mjs";
import { goTo } from "../../core/address.mjs";
import { get, merge, notify, set, useValue, watch } from "../../core/store.mjs";
import { NumberField } from "../../ui/field.mjs";
import { Glossed } from "../../ui/glossed.mjs";
import { Name } from "../../ui/readouts.mjs";

const h = React.createElement;
const STEP = ["fit", "step"];
const SETTINGS = ["fit", "settings"];
const MOST_EARLIER_FITS = 24;

const useStep = () => useValue(STEP) ?? "data";

export function FitFrame({ children }) {
  const hasData = Boolean(useValue(["fit", "source"]));
  const step = useStep();
  React.useEffect(() => {
    [window, document.querySelector(".fit-main")].forEach((scroller) => scroller?.scrollTo(0, 0));
    // The button that led here has gone, and with it the keyboard's place.
    if (hasData && document.activeElement === document.body)
      document.querySelector(".steps [aria-current]")?.focus();
  }, [step, hasData]);
  return h(
    "div",
    { className: "fit", "data-step": step, "data-empty": hasData ? undefined : "" },
    children,
  );
}

export function FitSteps({ steps }) {
  const current = useStep();
  const done = {
    data: useValue(["live", "data", "isRead"]),
    setup: useValue(["live", "job"]),
    result: useValue(["fitResult"]),
  };
  const open = { data: true, setup: done.data, result: done.result };
  const button = ({ value, label }, index) =>
    h(
      "button",
      {
        key: value,
        "aria-current": value === current ? "step" : undefined,
        disabled: !open[value],
        onClick: () => set(STEP, value),
      },
      h("b", { "aria-hidden": true }, index + 1),
      label,
    );
  return h("nav", { className: "steps", "aria-label": "Steps" }, steps.map(button));
}

// A chart is drawn by whoever shows it, since steps come and go between answers.
export function FitChart({ graph, path, children }) {
  const figure = useValue(path);
  React.useEffect(() => {
    const draw = () => figure && drawFigures({ [graph]: structuredClone(figure) });
    draw();
    return watchScreen(draw);
  }, [figure]);
  return h("div", { className: figure ? `plot ${graph}` : `plot ${graph} blank` }, children);
}

export const FitStep = ({ step, children }) => (useStep() === step ? children : null);
export const FitStepButton = ({ step, children }) =>
  h("button", { onClick: () => set(STEP, step) }, children);
export const FitUnless = ({ path, children }) => (useValue(path) ? null : children);

export function FitCards({ path }) {
  const card = ({ title, value, detail }) =>
    h(
      "div",
      { key: title, className: "card" },
      h("div", { className: "card-title" }, h(Glossed, { text: title })),
      h("div", { className: "card-value" }, value),
      h("div", { className: "card-detail" }, h(Glossed, { text: detail })),
    );
  return h("div", { className: "fit-cards" }, (useValue(path) ?? []).map(card));
}

export function FitList({ path, title, className }) {
  const items = useValue(path);
  if (!items?.length) return null;
  const list = h(
    "ul",
    null,
    items.map((text, key) => h("li", { key }, text)),
  );
  return h("div", { className, role: "status" }, title && h("strong", null, title), list);
}

// Choices are kept by model, since one name can mean different things in two of them.
export function FitUnknowns() {
  const { rows = [], key } = useValue(["live", "unknowns"]) ?? {};
  const path = [...SETTINGS, "unknowns", key];
  const chosen = useValue(path) ?? {};
  const free = chosen.free ?? rows.filter((row) => row.isFree).map((row) => row.name);
  const toggle = (name) =>
    set([...path, "free"], free.includes(name) ? free.filter((n) => n !== name) : [...free, name]);

  function unknown(row) {
    const { name, label, symbol, show, unit, limits, help } = row;
    const bounds = chosen.bounds?.[name] ?? row.bounds;
    const isFree = free.includes(name);
    // The shortest duration is the highest rate.
    const ends = row.isDuration ? [1, 0] : [0, 1];
    const bound = (end, place) =>
      h(NumberField, {
        key: end,
        label: `${label} ${place ? "to" : "from"}`,
        ...{ show, limits, unit, value: bounds[end] },
        onValue: (value) => set([...path, "bounds", name], bounds.with(end, value)),
      });
    const box = h("input", { type: "checkbox", checked: isFree, onChange: () => toggle(name) });
    return h(
      "div",
      { key: `${key} ${name}`, className: "unknown" },
      h("label", { title: help }, box, h(Name, { label, symbol })),
      isFree
        ? h("div", { className: "bounds" }, ends.map(bound))
        : h("span", { className: "hint" }, row.held),
    );
  }
  const rare = rows.filter((row) => !row.isUsual);
  const reset = h(
    "button",
    { className: "link", onClick: () => set(path, undefined) },
    "Back to the usual choice",
  );
  return h(
    "div",
    { className: "unknowns" },
    rows.filter((row) => row.isUsual).map(unknown),
    rare.length > 0 &&
      h(
        "details",
        { className: "fold minor" },
        h("summary", null, `${rare.length} more`),
        rare.map(unknown),
      ),
    (chosen.free || Object.keys(chosen.bounds ?? {}).length > 0) && reset,
  );
}

export function FitStale({ inputWords }) {
  const now = useValue(["live", "inputs"]);
  const { inputs, appliedInputs } = useValue(["fitResult"]) ?? {};
  const hasChanged = (part) =>
    now && inputs && now[part] !== inputs[part] && now[part] !== appliedInputs[part];
  const changed = Object.keys(inputWords)
    .filter(hasChanged)
    .map((part) => inputWords[part]);
  if (!changed.length) return null;
  const listed = new Intl.ListFormat("en").format(changed);
  return h(
    "div",
    { className: "fit-stale", role: "status" },
    `Out of date: since this fit you have changed ${listed}. Fit again to update it.`,
  );
}

export function FitActions() {
  const { fitted, observed, appliedSettings, workbook } = useValue(["fitResult"]) ?? {};
  function apply() {
    const view = {
      ...get(["view"]),
      quantity: observed[0]?.measure === "current_cases" ? "compartments" : "daily",
    };
    merge({
      scenario: fitted,
      observed,
      view,
      fit: { ...get(["fit"]), settings: appliedSettings },
      resets: Date.now(),
    });
    goTo("explore");
    notify("The sliders now hold the fitted values, and the dots are your data.");
  }
  function save() {
    const bytes = Uint8Array.from(atob(workbook), (character) => character.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes]));
    Object.assign(document.createElement("a"), { href, download: "epidash-fit.xlsx" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
  return h(
    "div",
    { className: "fit-row" },
    h("button", { className: "primary", onClick: apply }, "Use these values"),
    h("button", { onClick: save }, "Export (XLSX)"),
  );
}

// AIC compares only fits to the same numbers by the same measure, which `group` names.
export function FitHistory() {
  const { entry = { aic: null } } = useValue(["fitResult"]) ?? {};
  const fits = (useValue(["fitHistory"]) ?? []).filter(
    ({ group, aic }) => group === entry.group && aic !== null,
  );
  if (entry.aic === null) return null;
  const hint = "A lower AIC is better, and a gap under 2 means little.";
  if (fits.length < 2)
    return h(
      "p",
      { className: "hint" },
      `Fit another model to the same data to compare them here. ${hint}`,
    );
  const [best] = fits.sort((a, b) => a.aic - b.aic);
  const row = ({ key, model, free, aic }) =>
    h(
      "tr",
      { key },
      h(
        "th",
        { scope: "row", title: free },
        key === entry.key ? `${model} (this fit)` : model,
        h("small", null, free),
      ),
      h("td", null, aic.toFixed(1)),
      h("td", null, key === best.key ? "best" : `+${(aic - best.aic).toFixed(1)}`),
    );
  const headings = ["Fits to the same data", "AIC", "Gap"].map((text) =>
    h("th", { key: text, scope: "col" }, text),
  );
  const table = h(
    "table",
    null,
    h("thead", null, h("tr", null, headings)),
    h("tbody", null, fits.map(row)),
  );
  return h(
    "div",
    null,
    h("div", { id: "fit-history", className: "table" }, table),
    h("p", { className: "hint" }, hint),
  );
}

export function RemoveObserved() {
  const note = useValue(["live", "observed"]);
  if (!useValue(["observed"])?.length) return null;
  const button = h(
    "button",
    { className: "link", onClick: () => set(["observed"], []) },
    "Remove the data",
  );
  return h("div", { className: "observed" }, h("span", null, note), button);
}

/** Starts to collect the results of finished fits. */
export function startFitSteps() {
  watch(
    () => [get(["job", "result"])],
    () => {
      const result = get(["job", "result"]);
      if (!result?.fitted) return;
      const earlier = (get(["fitHistory"]) ?? []).filter(({ key }) => key !== result.entry.key);
      merge({
        fitResult: result,
        fitHistory: [result.entry, ...earlier].slice(0, MOST_EARLIER_FITS),
        fit: { ...get(["fit"]), step: "result" },
      });
    },
  );
}
