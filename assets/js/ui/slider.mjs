// The slider of a number field.

import { expectChange } from "../core/live.mjs";
import { clamped, differs, rounded } from "../lib/numbers.mjs";
import { sliderScale } from "../lib/scales.mjs";
import { units } from "../lib/units.mjs";
import { shownEnds } from "./field-entry.mjs";

/** @import { FieldLook } from "./field.mjs" */

const h = React.createElement;
/** @type {Record<string, number>} */
const DIRECTIONS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

/**
 * The slider. It moves over shown values, and gives `onValue` the stored one.
 * @param {object} props
 * @param {FieldLook} props.look
 * @param {readonly number[]} props.range
 * @param {number} props.shown
 * @param {string} props.valueText What a screen reader says.
 * @param {(value: number) => void} props.onValue It only writes to the state.
 * @param {() => void} props.onMove Called before each new value.
 */
export function Slider({ look, range, shown, valueText, onValue, onMove }) {
  const { label, show, log, whole, disabled } = look;
  const [low, high] = shownEnds(range, show);
  const scale = React.useMemo(
    () => sliderScale(low, high, { log, whole }),
    [low, high, log, whole],
  );
  // Neighbouring stops can round to one value. The thumb stays on the one that it was moved to.
  const [movedTo, setMovedTo] = React.useState(/** @type {number | null} */ (null));
  const isWhereMoved = movedTo !== null && !differs(scale.value(movedTo), shown);
  const wanted = isWhereMoved ? movedTo : scale.position(shown) || 0;
  const position = clamped(wanted, scale.min, scale.max);
  const keyDirection = React.useRef(0);
  const latestOnValue = React.useRef(onValue);
  latestOnValue.current = onValue;
  /** @param {number} at */
  const store = (at) => latestOnValue.current(units(show).stored(scale.value(at)));
  return h("input", {
    type: "range",
    role: "slider",
    min: scale.min,
    max: scale.max,
    step: scale.step,
    value: position,
    disabled,
    "aria-label": label,
    "aria-valuenow": position,
    "aria-valuetext": valueText,
    style: { "--filled": (position - scale.min) / (scale.max - scale.min) },
    onKeyDown: ({ key }) => (keyDirection.current = DIRECTIONS[key] ?? 0),
    onChange({ target }) {
      setMovedTo(target.valueAsNumber);
      onMove();
      store(target.valueAsNumber);
      // One press of an arrow key is mostly followed by another.
      const next = rounded(target.valueAsNumber + keyDirection.current * scale.step, 12);
      if (keyDirection.current) expectChange(() => store(clamped(next, scale.min, scale.max)));
      keyDirection.current = 0;
    },
  });
}
