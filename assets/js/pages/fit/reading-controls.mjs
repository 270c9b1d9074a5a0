// Shows how the file was read, with a control to correct each of the reader's choices.

import { get, set, useValue } from "../../core/store.mjs";
import { bulletList } from "./readouts.mjs";

/** @import { ReadingControl } from "./state.d.ts" */

const h = React.createElement;
const HINT = "Check the totals against your source, and correct anything that is wrong.";

/** Lists the reader's question if it has one, then its choices and its notes. */
export function FitReadingControls() {
  const { choices = [], notes = [], question } = useValue(["live", "data"]) ?? {};
  const corrections = useValue(["fit", "corrections"]) ?? {};
  const asked = choices.filter(({ argument }) => argument === question?.argument);
  const settled = choices.filter((choice) => !asked.includes(choice));
  return h(
    "div",
    { className: "understood" },
    question && questionBox(question.text, asked),
    settled.length > 0 && h("h2", null, "How it was read"),
    settled.length > 0 && h("p", { className: "hint" }, HINT),
    selectsFor(settled),
    Object.keys(corrections).length > 0 && undoButton(),
    notes.length > 0 && bulletList(notes, "notes"),
  );
}

/**
 * @param {string} text
 * @param {ReadingControl[]} choices Those that answer the question.
 */
function questionBox(text, choices) {
  const question = h("strong", null, text);
  return h("div", { className: "question", role: "alert" }, question, selectsFor(choices));
}

function undoButton() {
  const onClick = () => set(["fit", "corrections"], {});
  return h("button", { className: "link", onClick }, "Undo my corrections");
}

/** @param {ReadingControl[]} choices */
function selectsFor(choices) {
  return choices.map((choice) => h(ChoiceSelect, { key: choice.argument, ...choice }));
}

/**
 * The list for one choice. It shows the user's correction, or else what the reader chose.
 * @param {ReadingControl} props
 */
function ChoiceSelect({ argument, label, value, options }) {
  const id = React.useId();
  const chosen = useValue(["fit", "corrections", argument]) ?? value;
  const chosenIndex = options.findIndex((option) => option.value === chosen);
  /** @param {React.ChangeEvent<HTMLSelectElement>} event */
  const onChange = (event) => correct(argument, options[Number(event.target.value)].value);
  const select = h(
    "select",
    { id, value: chosenIndex, onChange },
    chosenIndex < 0 && h("option", { value: -1, disabled: true }, "Choose…"),
    options.map((option, index) => h("option", { key: index, value: index }, option.label)),
  );
  return h("div", { className: "select" }, h("label", { htmlFor: id }, label), select);
}

/**
 * Stores a correction, and drops the earlier ones that it makes meaningless.
 * Another sheet has other columns, and another column has its own kind of count.
 * @param {string} argument
 * @param {string} value
 */
function correct(argument, value) {
  const kept = argument === "sheet" ? {} : { ...get(["fit", "corrections"]) };
  delete kept[`kind.${argument}`];
  set(["fit", "corrections"], { ...kept, [argument]: value });
}
