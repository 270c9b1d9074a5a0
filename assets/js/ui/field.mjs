// A number: its name, a box to type it in, and a slider where it has a range.

import { get, parentOf, set, useValue } from "../core/store.mjs";
import { undoKey } from "../lib/events.mjs";
import { differs, format } from "../lib/numbers.mjs";
import { unitAfter, units } from "../lib/units.mjs";
import { readEntry } from "./field-entry.mjs";
import { Name } from "./readouts.mjs";
import { Slider } from "./slider.mjs";

/** @import { Path } from "../core/state.d.ts" */
/** @import { EntryRules, Outcome } from "./field-entry.mjs" */

/**
 * How a field looks and what it takes. Numbers are as the state stores them, not as shown.
 * @typedef {EntryRules & FieldExtras} FieldLook
 * @typedef {object} FieldExtras
 * @property {string} [symbol] Follows the label. "β_I" is drawn with a subscript.
 * @property {string} [help]
 * @property {string} [placeholder] What an empty box says.
 * @property {readonly number[]} [range] The slider's ends. Without them there is no slider.
 * @property {boolean} [log] Whether the slider has a logarithmic scale.
 * @property {boolean} [disabled]
 * @property {React.ReactNode} [unitControl] Takes the place of the unit.
 * @property {(text: string) => Outcome | undefined} [intercept] Reads an entry in its own way, or
 *   returns undefined to leave it to the field.
 */
/**
 * @typedef {FieldLook & HeldValue} NumberFieldProps
 * @typedef {object} HeldValue
 * @property {number} [value]
 * @property {(value: number | undefined) => void} onValue Gets undefined only if `optional`.
 * @property {() => void} [onReset] Without it, there is no reset button.
 * @property {boolean} [changed] Whether the value differs from its default.
 */
/**
 * @typedef {FieldLook & BoundValue} FieldProps
 * @typedef {object} BoundValue
 * @property {Path} path
 * @property {number} [defaultValue] The value that the reset button restores.
 * @property {number} [fallback] The value to show while the state has none.
 * @property {(path: Path, value: number | undefined) => void} [store] Takes the place of `set`.
 */
/**
 * @typedef {object} Draft What has been typed into a box and may not be stored yet.
 * @property {string | undefined} text Undefined while the box shows the stored value.
 * @property {string | undefined} problem
 * @property {(text: string) => void} type Takes a change, and stores it after a pause.
 * @property {() => void} finish Stores the text at once.
 * @property {() => void} discard
 * @property {() => boolean} isHalfTyped Whether the text is not stored, or was refused.
 */

const h = React.createElement;
const TYPING_PAUSE_MS = 500;
const MAX_NARROW_LETTERS = 9;

/**
 * A NumberField for the value at a path in the state.
 * @param {FieldProps} props
 */
export function Field({ path, defaultValue, fallback, store = set, ...look }) {
  /** @type {number | null | undefined} */
  const stored = useValue(path);
  const value = stored ?? fallback;
  const hasDefault = defaultValue !== undefined;
  return h(NumberField, {
    ...look,
    value,
    changed: hasDefault && value !== undefined && differs(value, defaultValue),
    onValue(next) {
      // The intervention that this field belongs to may have just been removed.
      if (path[0] !== "scenario" || get(parentOf(path))) store(path, next);
    },
    onReset: hasDefault
      ? () => set(path, defaultValue === fallback ? undefined : defaultValue)
      : undefined,
  });
}

/**
 * A field whose value is held by its caller.
 * @param {NumberFieldProps} props
 */
export function NumberField(props) {
  const { label, symbol, help, show, range, value, onValue, onReset, changed } = props;
  const id = React.useId();
  const draft = useDraft(id, props);
  const shown = value === undefined ? NaN : units(show).shown(value);
  const text = format(shown, show === "count");
  const unit = unitAfter(text, props.unit ?? "");

  /** @param {React.MouseEvent} event */
  function reset({ currentTarget }) {
    // The button is about to go, and the focus must not go with it.
    const slider = currentTarget.parentElement?.querySelector("[type=range]");
    if (slider instanceof HTMLElement) slider.focus({ preventScroll: true });
    draft.discard();
    onReset?.();
  }
  const valueText = `${text} ${unit}`.trim();
  return h(
    "div",
    { className: changed ? "field changed" : "field" },
    h("label", { htmlFor: id }, h(Name, { label, symbol })),
    onReset && (changed || draft.problem) && h(ResetButton, { label, onClick: reset }),
    h(Box, { id, look: props, text: draft.text ?? text, draft }),
    props.unitControl ?? h("span", { className: "unit" }, shown === Infinity ? "" : unit),
    range && h(Slider, { look: props, range, shown, valueText, onValue, onMove: draft.discard }),
    draft.problem && h("div", { className: "field-problem" }, draft.problem),
    help && h("div", { className: "field-help", "aria-hidden": true }, help),
  );
}

/**
 * React hook: holds a box's text while it is typed, and reports its problem to the page.
 * @param {string} id The field's key among the page's problems.
 * @param {NumberFieldProps} props
 * @returns {Draft}
 */
function useDraft(id, props) {
  const [text, setText] = React.useState(/** @type {string | undefined} */ (undefined));
  const [problem, setProblem] = React.useState(/** @type {string | undefined} */ (undefined));
  /** @type {React.MutableRefObject<ReturnType<typeof setTimeout> | undefined>} */
  const timer = React.useRef();
  /** @type {React.MutableRefObject<number | undefined>} */
  const lastValue = React.useRef();

  function stopTimer() {
    clearTimeout(timer.current);
    timer.current = undefined;
  }

  function discard() {
    stopTimer();
    setText(undefined);
    setProblem(undefined);
  }

  /**
   * Stores an entry, or shows its problem.
   * @param {string} entry
   * @returns {boolean} Whether it was accepted.
   */
  function commit(entry) {
    stopTimer();
    const outcome = props.intercept?.(entry) ?? readEntry(entry, props);
    setProblem(outcome.problem);
    if (outcome.problem) return false;
    if ("value" in outcome) {
      lastValue.current = outcome.value;
      props.onValue(outcome.value);
    }
    return true;
  }

  // A value set from elsewhere, such as a reset or Back, replaces whatever is in the box.
  React.useEffect(() => {
    if (differs(props.value, lastValue.current)) discard();
    lastValue.current = props.value;
  }, [props.value]);
  const resets = useValue(["resets"]);
  React.useEffect(discard, [resets]);

  React.useEffect(() => {
    set(["problems", id], problem);
    return () => set(["problems", id], undefined);
  }, [problem]);
  React.useEffect(() => () => clearTimeout(timer.current), []);

  return {
    text,
    problem,
    discard,
    isHalfTyped: () => timer.current !== undefined || problem !== undefined,
    type(entry) {
      setText(entry);
      clearTimeout(timer.current);
      timer.current = setTimeout(() => commit(entry), TYPING_PAUSE_MS);
    },
    finish() {
      if (text !== undefined && commit(text)) setText(undefined);
    },
  };
}

/**
 * The box to type in.
 * @param {{id: string, look: FieldLook, text: string, draft: Draft}} props
 */
function Box({ id, look, text, draft }) {
  // A box that grew during a drag would shift the rows, so one for millions is wide from the start.
  const holdsMillions = look.show === "count" && (look.range?.[1] ?? 0) > 1e6;
  return h("input", {
    id,
    type: "text",
    inputMode: "decimal",
    autoComplete: "off",
    className: holdsMillions || text.length > MAX_NARROW_LETTERS ? "wide" : undefined,
    style: { "--letters": text.length || 1 },
    value: text,
    placeholder: look.placeholder,
    disabled: look.disabled,
    "aria-invalid": Boolean(draft.problem),
    "aria-description": look.help,
    onFocus: ({ target }) => target.select(),
    onChange: ({ target }) => draft.type(target.value),
    onBlur: draft.finish,
    onKeyDown(event) {
      if (event.key === "Enter") draft.finish();
      if (event.key === "Escape") draft.discard();
      if (!undoKey(event)) return;
      // The browser's own undo would replay old text from other boxes.
      event.preventDefault();
      if (!draft.isHalfTyped()) return;
      event.stopPropagation();
      if (undoKey(event) === "undo") draft.discard();
    },
  });
}

/**
 * The button that restores the default of the field named `label`.
 * @param {{label: string, onClick: React.MouseEventHandler}} props
 */
function ResetButton({ label, onClick }) {
  const title = `Reset ${label}`;
  return h("button", { className: "icon reset", title, "aria-label": title, onClick });
}
