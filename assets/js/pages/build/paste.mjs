// The dialog that makes a draft of pasted equations.

import { post } from "../../core/server.mjs";
import { set, useValue } from "../../core/store.mjs";
import { Sheet } from "../../ui/sheet.mjs";
import { FlowList } from "./flow-list.mjs";
import { openDraft } from "./opening.mjs";
import { TIME_UNITS } from "./tables/columns.mjs";

/** @import { Reply } from "../../core/server.mjs" */
/** @import { PasteAnswer, Pasted, Understood } from "./types.d.ts" */
/** @typedef {PasteAnswer & {pasted: Pasted}} Reading An answer, with the text that it is about. */

const h = React.createElement;
const TYPING_PAUSE_MS = 250;
const NOTHING_PASTED = { text: "", time_unit: "day" };
const EXAMPLE = [
  "dS/dt = -βSI/N",
  "dI/dt = βSI/N - γI",
  "dR/dt = γI",
  "",
  "β = 0.3, γ = 1/7",
  "N = 100000, I(0) = 10",
].join("\n");

/**
 * React hook: gives the server's latest reading, and asks for a new one when the typing pauses.
 * @param {Pasted} pasted
 */
function useReading(pasted) {
  const [reading, setReading] = React.useState(/** @type {Reading | undefined} */ (undefined));
  React.useEffect(() => {
    if (!pasted.text.trim()) return setReading(undefined);
    let isWanted = true;
    const timer = setTimeout(async () => {
      /** @type {Reply<PasteAnswer>} */
      const reply = await post("build/paste", pasted);
      const answer = reply.problem === undefined ? reply : { problems: [reply.problem] };
      if (isWanted) setReading({ ...answer, pasted });
    }, TYPING_PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [pasted]);
  return reading;
}

/**
 * An entry of a list of terms. It is left out if it has no content.
 * @param {string} title
 * @param {React.ReactNode} content
 * @param {string} [className]
 */
function entry(title, content, className) {
  return content && h("div", { className }, h("dt", null, title), h("dd", null, content));
}

/**
 * What the server read in the pasted text.
 * @param {Understood} props
 */
function UnderstoodList({ compartments, infected, flows, values, unvalued, warnings }) {
  const paragraphs = warnings.map((text, index) => h("p", { key: index }, text));
  const codes = values.map((text) => h("code", { key: text }, text));
  const missing = `${unvalued.join(", ")}. Add the values here, or in the tables afterwards.`;
  return h(
    "dl",
    null,
    entry("To check", warnings.length > 0 && paragraphs, "warning"),
    entry("Still without a value", unvalued.length > 0 && missing, "warning"),
    entry("Compartments", compartments.join(", ")),
    entry("Infected", infected.join(", ")),
    entry("Flows", flows.length > 0 && h(FlowList, { flows })),
    entry("Values", values.length > 0 && codes, "values"),
  );
}

/**
 * The problems with the pasted text, or else what was understood.
 * @param {{reading?: Reading}} props
 */
function ReadingPanel({ reading }) {
  return h(
    "div",
    { className: "reading", role: "status", tabIndex: 0, "aria-label": "What was understood" },
    !reading && h("p", { className: "hint" }, "The flows that are understood appear here."),
    reading?.problems.map((text, index) => h("p", { key: index, className: "error" }, text)),
    reading?.understood && h(UnderstoodList, reading.understood),
  );
}

/**
 * The choice of the time unit that the pasted rates have.
 * @param {{pasted: Pasted}} props
 */
function TimeUnitChoice({ pasted }) {
  /** @param {React.ChangeEvent<HTMLSelectElement>} event */
  const onChange = ({ target }) => set(["pasted"], { ...pasted, time_unit: target.value });
  const options = TIME_UNITS.map((unit) => h("option", { key: unit, value: unit }, unit));
  const select = h("select", { value: pasted.time_unit, onChange }, options);
  return h("label", null, "Rates are per ", select);
}

/** The dialog's content. Its text is kept, so that closing the dialog loses nothing. */
function PasteForm() {
  const pasted = useValue(["pasted"]) ?? NOTHING_PASTED;
  const reading = useReading(pasted);
  /** @type {React.RefObject<HTMLTextAreaElement>} */
  const box = React.useRef(null);
  React.useEffect(() => {
    // Waits until the dialog has opened, which moves the focus to its first button.
    setTimeout(() => box.current?.focus());
  }, []);
  const source = reading?.pasted === pasted ? reading.source : undefined;
  function createModel() {
    box.current?.closest("dialog")?.close();
    if (source !== undefined) openDraft({ source, tables: reading?.tables });
  }
  /** @type {React.ComponentProps<"textarea">} */
  const text = {
    ref: box,
    value: pasted.text,
    placeholder: EXAMPLE,
    spellCheck: false,
    autoCapitalize: "off",
    "aria-label": "Equations and values",
    onChange: ({ target }) => set(["pasted"], { ...pasted, text: target.value }),
  };
  const create = { className: "primary", disabled: source === undefined, onClick: createModel };
  return h(
    "div",
    { className: "paste" },
    h("p", { className: "hint" }, "One equation a line, as plain text or LaTeX, and any values."),
    h("textarea", text),
    h(ReadingPanel, { reading }),
    h(
      "div",
      { className: "actions" },
      h(TimeUnitChoice, { pasted }),
      h("button", create, "Create model"),
    ),
  );
}

/** The button in the bar, and its dialog. */
export function PasteButton() {
  const [isOpen, setOpen] = React.useState(false);
  const sheet = { title: "Paste equations", onClose: () => setOpen(false) };
  return h(
    React.Fragment,
    null,
    h("button", { onClick: () => setOpen(true) }, "Paste equations…"),
    isOpen && h(Sheet, sheet, h(PasteForm)),
  );
}
