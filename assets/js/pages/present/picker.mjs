// The dialog in which the teacher picks the sliders, the cards and what the chart shows.

import { useQuantities } from "../../charts/quantity-switch.mjs";
import { focusPlayButton } from "../../charts/player-controls.mjs";
import { set, useValue } from "../../core/store.mjs";
import { Segmented, UnitSwitch } from "../../ui/controls.mjs";
import { Name } from "../../ui/readouts.mjs";
import { Select } from "../../ui/select.mjs";

/** @import { Option } from "../../ui/select.mjs" */
/** @import { Picks } from "./picks.mjs" */
/** @import { CardTexts, OfferedSlider } from "./state.d.ts" */

/**
 * @typedef {object} PickerProps
 * @property {Picks} picks
 * @property {Option[]} quantities What the chart can show.
 * @property {number} maxPicks The most sliders, and the most cards, that can be picked.
 */
/** @typedef {{key: string, label: React.ReactNode}} Choice */

const h = React.createElement;
const TITLE = "What to show";
const PANELS = [
  { value: false, label: "One panel" },
  { value: true, label: "Two" },
];
const SCALES = [
  { value: false, label: "Linear" },
  { value: true, label: "Log" },
];

/**
 * The button that opens the dialog, and the dialog while it is open.
 * @param {PickerProps} props
 */
export function Picker(props) {
  const [isOpen, setOpen] = React.useState(false);
  const sliders = useValue(["live", "presentation", "sliders"]);
  function onClose() {
    setOpen(false);
    // Space should play, and not open the dialog again.
    focusPlayButton();
  }
  return h(
    React.Fragment,
    null,
    h("button", { disabled: !sliders, onClick: () => setOpen(true) }, "Choose…"),
    isOpen && sliders && h(PickerDialog, { ...props, sliders, onClose }),
  );
}

/**
 * The dialog, which opens as soon as it is drawn.
 * @param {PickerProps & {sliders: OfferedSlider[], onClose: () => void}} props
 */
function PickerDialog({ picks, quantities, maxPicks, sliders, onClose }) {
  /** @type {React.RefObject<HTMLDialogElement>} */
  const dialog = React.useRef(null);
  React.useEffect(() => dialog.current?.showModal(), []);
  /** @type {CardTexts | undefined} */
  const cards = useValue(["live", "cards"]);

  const count = `${picks.sliders.length} of at most ${maxPicks} sliders`;
  const header = h(
    "header",
    null,
    h("h2", null, TITLE),
    h("span", { className: "hint", role: "status" }, count),
    h("button", { onClick: () => set(["present"], {}) }, "Reset choices"),
    h("button", { className: "primary", onClick: () => dialog.current?.close() }, "Done"),
  );
  const sliderGroups = [...new Set(sliders.map(({ group }) => group))].map((legend) => {
    const choices = sliders.filter(({ group }) => group === legend).map(sliderChoice);
    return h(Checkboxes, { key: legend, legend, part: "sliders", choices, picks, maxPicks });
  });
  const choices = Object.entries(cards ?? {}).map(([key, { title }]) => ({ key, label: title }));
  return h(
    "dialog",
    { ref: dialog, className: "picker", "aria-label": TITLE, onClose },
    header,
    h(ChartSwitches, { quantities }),
    sliderGroups,
    h(Checkboxes, { legend: "Indicators", part: "cards", choices, picks, maxPicks }),
  );
}

/**
 * Names a slider in the dialog's list.
 * @param {OfferedSlider} slider
 * @returns {Choice}
 */
function sliderChoice({ key, props: { label, symbol } }) {
  return { key, label: h(Name, { label, symbol }) };
}

/**
 * The switches for the chart's quantity, panels, scale and unit.
 * @param {{quantities: Option[]}} props
 */
function ChartSwitches({ quantities }) {
  const { offered, chosen } = useQuantities(quantities);
  return h(
    "div",
    { className: "chart-picks" },
    h(Select, {
      label: "Chart",
      path: ["view", "quantity"],
      options: offered,
      fallback: chosen.value,
    }),
    h(Segmented, { label: "Panels", path: ["view", "split"], options: PANELS }),
    h(Segmented, { label: "Scale", path: ["view", "log"], options: SCALES }),
    h(UnitSwitch),
  );
}

/**
 * A group of checkboxes, each of which picks a slider or a card.
 * @param {object} props
 * @param {string} props.legend
 * @param {"sliders" | "cards"} props.part
 * @param {Choice[]} props.choices
 * @param {Picks} props.picks
 * @param {number} props.maxPicks
 */
function Checkboxes({ legend, part, choices, picks, maxPicks }) {
  const picked = picks[part];
  const boxes = choices.map(({ key, label }) => {
    const checked = picked.includes(key);
    const disabled = !checked && picked.length >= maxPicks;
    const toggled = checked ? picked.filter((each) => each !== key) : [...picked, key];
    const onChange = () => set(["present", part], toggled);
    const box = h("input", { type: "checkbox", checked, disabled, onChange });
    return h("label", { key }, box, label);
  });
  return h("fieldset", null, h("legend", null, legend), boxes);
}
