// A number: its name, a box to type it in, and a slider where it has a range.

import { get, set, useValue } from "../core/store.mjs";
import { format, parse } from "../lib/numbers.mjs";
import { sliderScale } from "../lib/scales.mjs";
import { units } from "../lib/units.mjs";
import { Name } from "./readouts.mjs";

const h = React.createElement;
const TYPING_PAUSE_MS = 500;

export const differs = (a, b) =>
  typeof a === "number" && typeof b === "number" ? Math.abs(a - b) > 1e-12 * Math.abs(b) : a !== b;
const ascending = (pair) => [...pair].sort((a, b) => a - b);

function allowed({ show, limits, unit = "", whole }) {
  const [low, high] = ascending(
    [limits[0] ?? -Infinity, limits[1] ?? Infinity].map(units(show).shown),
  );
  const say = (value) => format(value, show === "count");
  const kind = whole ? "a whole number" : "a number";
  const suffix = unit.startsWith("%") ? unit : ` ${unit}`.trimEnd();
  if (low === -Infinity) return high === Infinity ? kind : `${kind} up to ${say(high)}${suffix}`;
  if (high < Infinity) return `${kind} from ${say(low)} to ${say(high)}${suffix}`;
  return `${kind} ${units(show).isInverse ? "above" : "of at least"} ${say(low)}${suffix}`;
}

// The stored value for what was typed, or what is wrong with it.
function read(text, props) {
  const { label, show, limits, unit, whole, optional } = props;
  const suffix = [unit, unit?.split(" ")[0]].find(
    (ending) => ending && text.trim().endsWith(ending),
  );
  const bare = suffix ? text.trim().slice(0, -suffix.length) : text;
  if (optional && !bare.trim()) return { value: undefined };
  const value = units(show).stored(parse(bare, show === "count"));
  const inside = value >= (limits[0] ?? -Infinity) && value <= (limits[1] ?? Infinity);
  if (Number.isFinite(value) && inside && (!whole || Number.isInteger(value))) return { value };
  const got = text.trim() ? `not “${text.trim().slice(0, 30)}”` : "but its box is empty";
  return { problem: `${label} must be ${allowed(props)}, ${got}.` };
}

function Slider({ label, shown, valueText, range, show, log, whole, disabled, onInput }) {
  const [low, high] = ascending(range.map(units(show).shown));
  const track = React.useMemo(
    () => sliderScale(low, high, { log, whole }),
    [low, high, log, whole],
  );
  // Neighbouring stops can round to one value; the thumb stays on the one it was moved to.
  const [moved, setMoved] = React.useState(null);
  const isMoved = moved !== null && !differs(track.value(moved), shown);
  const position = Math.min(
    Math.max(isMoved ? moved : track.position(shown) || 0, track.min),
    track.max,
  );
  return h("input", {
    type: "range",
    role: "slider",
    min: track.min,
    max: track.max,
    step: track.step,
    value: position,
    disabled,
    "aria-label": label,
    "aria-valuenow": position,
    "aria-valuetext": valueText,
    style: { "--filled": (position - track.min) / (track.max - track.min) },
    onChange: ({ target }) => {
      setMoved(target.valueAsNumber);
      onInput(units(show).stored(track.value(target.valueAsNumber)));
    },
  });
}

export function NumberField(props) {
  const {
    label,
    symbol,
    help,
    unit = "",
    show,
    value,
    onValue,
    onReset,
    changed,
    disabled,
  } = props;
  const id = React.useId();
  const [draft, setDraft] = React.useState(null);
  const [problem, setProblem] = React.useState();
  const typed = React.useRef({});
  const shown = value === undefined ? NaN : units(show).shown(value);
  const text = format(shown, show === "count");

  function discardDraft() {
    clearTimeout(typed.current.timer);
    setDraft(null);
    setProblem(undefined);
  }

  function commit(entry, isFinal) {
    clearTimeout(typed.current.timer);
    const outcome = props.intercept?.(entry) ?? read(entry, props);
    setProblem(outcome.problem);
    if (outcome.problem) return;
    if ("value" in outcome) onValue((typed.current.value = outcome.value));
    if (isFinal) setDraft(null);
  }

  // A value set from elsewhere, such as a reset or Back, replaces whatever is in the box.
  React.useEffect(() => {
    if (differs(value, typed.current.value)) discardDraft();
    typed.current.value = value;
  }, [value]);
  const resets = useValue(["resets"]);
  React.useEffect(discardDraft, [resets]);

  React.useEffect(() => {
    set(["problems", id], problem);
    return () => set(["problems", id], undefined);
  }, [problem]);
  React.useEffect(() => () => clearTimeout(typed.current.timer), []);

  const box = h("input", {
    id,
    type: "text",
    inputMode: "decimal",
    autoComplete: "off",
    // A box that grew in mid-drag would shift the rows, so its digits shrink instead.
    className:
      (show === "count" && props.range?.[1] > 1e6) || (draft ?? text).length > 9
        ? "wide"
        : undefined,
    style: { "--letters": (draft ?? text).length || 1 },
    value: draft ?? text,
    placeholder: props.placeholder,
    disabled,
    "aria-invalid": Boolean(problem),
    "aria-description": help,
    onFocus: ({ target }) => target.select(),
    onChange: ({ target: { value: entry } }) => {
      setDraft(entry);
      clearTimeout(typed.current.timer);
      typed.current.timer = setTimeout(() => commit(entry, false), TYPING_PAUSE_MS);
    },
    onBlur: () => draft !== null && commit(draft, true),
    onKeyDown: ({ key }) => {
      if (key === "Enter" && draft !== null) commit(draft, true);
      if (key === "Escape") discardDraft();
    },
  });
  const reset = () => (discardDraft(), onReset());
  const slide = (next) => (discardDraft(), onValue(next));
  const resetLabel = `Reset ${label}`;
  return h(
    "div",
    { className: changed ? "field changed" : "field" },
    h("label", { htmlFor: id }, h(Name, { label, symbol })),
    onReset &&
      (changed || problem) &&
      h("button", {
        className: "icon reset",
        title: resetLabel,
        "aria-label": resetLabel,
        onClick: reset,
      }),
    box,
    props.unitControl ?? h("span", { className: "unit" }, shown === Infinity ? "" : unit),
    props.range &&
      h(Slider, { ...props, shown, valueText: `${text} ${unit}`.trim(), onInput: slide }),
    problem && h("div", { className: "field-problem" }, problem),
    help && h("div", { className: "field-help", "aria-hidden": true }, help),
  );
}

export function Field({ path, defaultValue, fallback, store = set, ...props }) {
  const value = useValue(path) ?? fallback;
  const hasDefault = defaultValue !== undefined;
  return h(NumberField, {
    ...props,
    value: value ?? undefined,
    changed: hasDefault && value !== undefined && differs(value, defaultValue),
    // The item that this field belongs to may have just been removed.
    onValue: (next) => (path[0] !== "scenario" || get(path.slice(0, -1))) && store(path, next),
    onReset: hasDefault ? () => set(path, defaultValue) : undefined,
  });
}
