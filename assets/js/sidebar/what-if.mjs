// The controls inside the cards of interventions, campaigns and series.

import { attempt } from "../core/server.mjs";
import { get, notify, set, useValue } from "../core/store.mjs";
import { parse, rounded } from "../lib/numbers.mjs";
import { units } from "../lib/units.mjs";
import { Field } from "../ui/field.mjs";
import { Select } from "../ui/select.mjs";

const h = React.createElement;
const MS_PER_DAY = 86400000;
export const LONGEST_NAME = 120;

function dateOf(startDate, day) {
  const style = { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" };
  return new Date(Date.parse(startDate) + Math.round(day) * MS_PER_DAY).toLocaleDateString(
    "en-GB",
    style,
  );
}

export function DayField(props) {
  const startDate = useValue(["scenario", "start_date"]);
  const day = useValue(props.path);
  const unitControl = h(
    "span",
    { className: "unit" },
    startDate && day != null ? dateOf(startDate, day) : "",
  );
  const repeats = isRepeating(props.path, useValue(props.path.slice(0, -1)));
  const needsEnd = `${props.label} cannot be empty while it repeats. Clear “Repeat every”.`;
  return h(Field, {
    ...{ ...props, show: "count", optional: Boolean(props.placeholder), unitControl },
    store: setDay,
    intercept: (text) =>
      repeats && props.placeholder && !text.trim() ? { problem: needsEnd } : undefined,
  });
}

/** Whether the item at `path`, or with a field there, is an intervention that repeats. */
export const isRepeating = (path, item) => path[1] === "interventions" && Boolean(item?.every);

/**
 * Sets the start or the end of an intervention or a campaign. A repeating spell keeps its length.
 * @param {Array} path The place of the start or the end in the state.
 * @param {number|undefined} day
 */
export function setDay(path, day) {
  const itemPath = path.slice(0, -1);
  const item = get(itemPath);
  if (path.at(-1) !== "start" || !isRepeating(path, item)) set(path, day);
  else if (day !== item.start) {
    set(itemPath, { ...item, start: day, end: rounded(day + item.end - item.start, 12) });
  }
}

/** "Repeat every" for an intervention. One that has no end is given one, as a spell needs it. */
export function RepeatField(props) {
  const itemPath = props.path.slice(0, -1);
  const { start, end } = useValue(itemPath) ?? {};
  const length = end == null ? 0 : rounded(end - start, 12);
  function store(path, every) {
    if (!every || end != null) return set(path, every);
    const firstEnd = start + (Math.floor(every / 2) || every / 2);
    set(itemPath, { ...get(itemPath), every, end: firstEnd });
    notify(`To repeat, it needs an end. The first spell now lasts until day ${firstEnd}.`);
  }
  function intercept(text) {
    const every = parse(text, true);
    const problem = `It lasts ${length} days, so it cannot repeat every ${every}. End it sooner.`;
    return every >= 1 && every < length ? { problem } : undefined;
  }
  return h(Field, { ...props, store, intercept });
}

/** The two compartments of a campaign, which must count the same thing. */
export function CampaignEnds({ path, compartments }) {
  const { from, to } = useValue(path) ?? {};
  const unitOf = (name) => compartments.find(({ value }) => value === name)?.unit;
  const alike = (name) => compartments.filter(({ unit }) => unit === unitOf(name));
  function setSource(_, source) {
    const other = alike(source).find(({ value }) => value !== source)?.value;
    set(path, { ...get(path), from: source, to: unitOf(to) === unitOf(source) ? to : other });
  }
  const sources = compartments.filter(({ value }) => alike(value).length > 1);
  return h(
    "div",
    { className: "change-ends" },
    h(Select, { label: "From", path: [...path, "from"], options: sources, store: setSource }),
    h(Select, { label: "To", path: [...path, "to"], options: alike(from) }),
  );
}

export function TextBox({ path, label, placeholder }) {
  return h("input", {
    type: "text",
    className: "title",
    "aria-label": label,
    placeholder,
    maxLength: LONGEST_NAME,
    value: useValue(path) ?? "",
    onChange: ({ target }) => set(path, target.value.toWellFormed()),
  });
}

export function DateBox({ path, label }) {
  const stored = useValue(path) ?? "";
  const [draft, setDraft] = React.useState(stored);
  React.useEffect(() => setDraft(stored), [stored]);
  function onChange({ target }) {
    setDraft(target.value);
    // A year passes through 0002, 0020 and 0201 as it is typed.
    if (target.validity.valid) set(path, target.value || undefined);
  }
  const limits = { min: "1000-01-01", max: "9000-12-31" };
  const box = h("input", {
    type: "date",
    value: draft,
    onChange,
    onBlur: () => setDraft(stored),
    ...limits,
  });
  return h("label", { className: "date" }, label, box);
}

function remove(path) {
  const [parent, key] = [path.slice(0, -1), path.at(-1)];
  const items = get(parent);
  if (Array.isArray(items))
    set(
      parent,
      items.filter((_, index) => index !== key),
    );
  else set(path, undefined);
}

export function Remove({ path, label = "Remove", onRemove }) {
  const onClick = () => (remove(path), onRemove?.());
  return h("button", { className: "icon", title: label, "aria-label": label, onClick }, "×");
}

export function SeriesBox({ name, show, label }) {
  const points = useValue(["scenario", "series", name]) ?? [];
  const shown = (value) =>
    String(rounded(units(show).shown(value), 6)).replace("Infinity", "never");
  const stored = points.map(([day, value]) => `${day}\t${shown(value)}`).join("\n");
  const [draft, setDraft] = React.useState(null);
  const [problem, setProblem] = React.useState();
  const timer = React.useRef();
  const id = React.useId();
  const resets = useValue(["resets"]);
  React.useEffect(() => {
    setDraft(null);
    setProblem(undefined);
    return () => clearTimeout(timer.current);
  }, [resets]);

  async function commit(text, isFinal) {
    clearTimeout(timer.current);
    const failure = await attempt("set_series", [name, text]);
    setProblem(failure && `${failure} The chart shows the last series that worked.`);
    if (isFinal && !failure) setDraft((now) => (now === text ? null : now));
  }
  const box = h("textarea", {
    id,
    rows: 5,
    spellCheck: false,
    value: draft ?? stored,
    "aria-invalid": Boolean(problem),
    onChange: ({ target: { value } }) => {
      setDraft(value);
      clearTimeout(timer.current);
      timer.current = setTimeout(() => commit(value, false), 600);
    },
    onBlur: ({ relatedTarget }) => {
      if (relatedTarget?.title === "Remove") clearTimeout(timer.current);
      else if (draft !== null) commit(draft, true);
    },
  });
  const message = problem && h("div", { className: "field-problem", role: "alert" }, problem);
  return h(
    "div",
    { className: "series" },
    h("label", { htmlFor: id, className: "hint" }, label),
    box,
    message,
  );
}
