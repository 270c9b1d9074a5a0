// Susceptibility and parameters by band, and the sliders that such values affect.

import { get, set, useValue } from "../core/store.mjs";
import { differs, format, rounded } from "../lib/numbers.mjs";
import { Field, NumberField } from "../ui/field.mjs";

/** @import { FieldLook, FieldProps } from "../ui/field.mjs" */

/**
 * @typedef {object} BandParameter
 * @property {string} name
 * @property {boolean} isTransmission
 * @property {number} defaultValue
 * @property {FieldLook} look
 */

const h = React.createElement;
const SUSCEPTIBILITY = { label: "Susceptibility", unit: "% of usual", show: "percent" };
const NOTES = {
  susceptibility: "How easily a contact infects each band. A change here changes R₀.",
  even: "All bands have the slider's value. Type here to give each its own.",
  preset: "The preset's values by age, scaled by the slider. Type here to set your own.",
  own: "These values override the slider.",
};
const OVERRIDDEN = "Your values by band override this slider.";
const SCALES = "The preset gives this by age. The slider scales all bands together.";

/**
 * A menu of what can differ by band, and a box for each band.
 * @param {{parameters: BandParameter[]}} props
 */
export function BandValues({ parameters }) {
  const id = React.useId();
  const [name, setName] = React.useState("");
  const own = useValue(["scenario", "ages", "parameters"]) ?? {};
  const ofPreset = useValue(["live", "ages", "presetFactors"]) ?? {};
  // Susceptibility does the work of a transmission rate by band, and leaves R0 free to be set.
  const offered = parameters.filter((each) => !each.isTransmission || each.name in own);
  const options = offered.map(({ name: value, look: { label } }) => {
    const varies = value in own || value in ofPreset;
    return h("option", { key: value, value }, varies ? `${label} (differs)` : label);
  });
  const parameter = offered.find((each) => each.name === name);
  /** @param {React.ChangeEvent<HTMLSelectElement>} event */
  const onChange = ({ target }) => setName(target.value);
  const first = h("option", { value: "" }, SUSCEPTIBILITY.label);
  return h(
    React.Fragment,
    null,
    h(
      "div",
      { className: "select" },
      h("label", { htmlFor: id }, "By band"),
      h("select", { id, value: parameter ? name : "", onChange }, first, options),
    ),
    parameter ? h(ParameterByBand, { key: name, ...parameter }) : h(Susceptibility),
  );
}

function Susceptibility() {
  const path = /** @type {const} */ (["scenario", "ages", "susceptibility"]);
  const stored = useValue(path);
  const labels = useValue(["live", "ages", "labels"]) ?? [];
  return h(BandBoxes, {
    look: { ...SUSCEPTIBILITY, limits: [0, null] },
    values: stored ?? labels.map(() => 1),
    note: NOTES.susceptibility,
    onValues: (values) => set(path, values.every((value) => value === 1) ? undefined : values),
    onReset: stored && (() => set(path, undefined)),
  });
}

/** @param {BandParameter} props */
function ParameterByBand({ name, look, defaultValue }) {
  const stored = useValue(["scenario", "ages", "parameters", name]);
  const slider = useValue(["scenario", "parameters", name]);
  const { shares = [], presetFactors = {} } = useValue(["live", "ages"]) ?? {};
  const factors = presetFactors[name] ?? shares.map(() => 1);

  /** @param {number[]} values */
  function onValues(values) {
    const mean = values.reduce((sum, value, band) => sum + value * shares[band], 0);
    storeByBand(name, values, rounded(mean, 12));
  }
  const source = name in presetFactors ? "preset" : "even";
  return h(BandBoxes, {
    look,
    values: stored ?? factors.map((factor) => factor * slider),
    note: NOTES[stored ? "own" : source],
    onValues,
    onReset: stored && (() => storeByBand(name, undefined, defaultValue)),
  });
}

/**
 * Sets or removes a parameter's values by band, and sets its slider, as one change.
 * @param {string} name
 * @param {number[] | undefined} values
 * @param {number} slider
 */
function storeByBand(name, values, slider) {
  const scenario = get(["scenario"]);
  const byBand = { ...scenario.ages?.parameters };
  if (values) byBand[name] = values;
  else delete byBand[name];
  const parameters = { ...scenario.parameters, [name]: slider };
  set(["scenario"], { ...scenario, parameters, ages: { ...scenario.ages, parameters: byBand } });
}

/**
 * @param {object} props
 * @param {FieldLook} props.look
 * @param {number[]} props.values
 * @param {string} props.note
 * @param {(values: number[]) => void} props.onValues
 * @param {() => void} [props.onReset]
 */
function BandBoxes({ look, values, note, onValues, onReset }) {
  const { labels = [], shares = [] } = useValue(["live", "ages"]) ?? {};
  const { unit, show, limits } = look;
  const boxes = labels.map((label, band) =>
    h(NumberField, {
      key: label,
      label: `${label} · ${format(rounded(100 * shares[band], 2))}% of people`,
      unit,
      show,
      limits,
      value: values[band],
      // The labels are those of the last answer, and may be for other bands.
      disabled: labels.length !== values.length,
      onValue(value) {
        if (value === undefined || !differs(value, values[band])) return;
        onValues(values.map((each, index) => (index === band ? value : each)));
      },
    }),
  );
  return h(
    "div",
    { className: "band-boxes", role: "group", "aria-label": `${look.label} by band` },
    h("p", { className: "hint" }, note),
    boxes,
    onReset && h("button", { className: "link", onClick: onReset }, "Reset these values"),
  );
}

/**
 * A parameter's slider, which says so if the parameter differs by band.
 * @param {FieldProps & {name: string, defaultValue: number}} props
 */
export function ParameterField({ name, ...props }) {
  const isOverridden = Boolean(useValue(["scenario", "ages", "parameters", name]));
  const isScaled = Boolean(useValue(["live", "ages", "presetFactors", name]));
  const onClick = () => storeByBand(name, undefined, props.defaultValue);
  const release = h("button", { className: "link", onClick }, "Remove them");
  const overridden = { ...props, disabled: true, defaultValue: undefined };
  return h(
    React.Fragment,
    null,
    h(Field, isOverridden ? overridden : props),
    isOverridden && h("p", { className: "hint by-band" }, OVERRIDDEN, " ", release),
    isScaled && !isOverridden && h("p", { className: "hint by-band" }, SCALES),
  );
}
