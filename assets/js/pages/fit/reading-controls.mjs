// Shows how the file was read, with a control to correct each of the reader's choices.

import { get, set, useValue } from "../../core/store.mjs";
import { corrected } from "./corrections.mjs";
import { readAgain } from "./reading-job.mjs";
import { bulletList } from "./readouts.mjs";

/** @import { ReadingControl } from "./state.d.ts" */

const h = React.createElement;
const HINT = "Check the totals against your source, and correct anything that is wrong.";
const NO_COLUMN = { value: "", label: "No other column" };
const MAX_DATE_COLUMNS = 3;

/** Lists the reader's question if it has one, then its choices and its notes. */
export function FitReadingControls() {
  const { choices = [], notes = [], question } = useValue(["live", "data"]) ?? {};
  const corrections = useValue(["fit", "corrections"]) ?? {};
  const asked = choices.filter(({ argument }) => argument === question?.argument);
  const others = choices.filter((choice) => !asked.includes(choice));
  const settled = others.filter((choice) => !choice.isUnused);
  const filters = others.filter((choice) => choice.isUnused);
  return h(
    "div",
    { className: "understood" },
    question && questionBox(question.text, asked),
    settled.length > 0 && h("h2", null, "How it was read"),
    settled.length > 0 && h("p", { className: "hint" }, HINT),
    selectsFor(settled),
    filters.length > 0 && moreFilters(filters),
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

/** @param {ReadingControl[]} filters Those that keep all rows so far. */
function moreFilters(filters) {
  return h("details", null, h("summary", null, "Keep only some rows"), selectsFor(filters));
}

/** @param {ReadingControl[]} choices */
function selectsFor(choices) {
  return choices.map((choice) =>
    h(choice.joint ? ColumnsChoice : PlainChoice, { key: choice.argument, ...choice }),
  );
}

/**
 * The list for one choice. It shows the user's correction, or else what the reader chose.
 * @param {ReadingControl} props
 */
function PlainChoice({ argument, label, value, options }) {
  const chosen = useValue(["fit", "corrections", argument]) ?? value;
  return h(OptionList, { label, options, chosen, onChoose: (next) => correct(argument, next) });
}

/**
 * The lists for a choice of one or more columns, such as a year and a week.
 * @param {ReadingControl} props
 */
function ColumnsChoice({ argument, label, value, options, joint = "" }) {
  const chosen = useValue(["fit", "corrections", argument]) ?? value;
  const [isAdding, setAdding] = React.useState(false);
  const isColumn = (/** @type {string} */ name) => options.some((each) => each.value === name);
  const split = chosen?.split(joint) ?? [];
  const parts = split.length > 1 && split.every(isColumn) ? split : [chosen];
  const lists = (isAdding ? [...parts, null] : parts).map((part, index, all) => {
    const taken = [...all, chosen];
    const free = options.filter((each) => each.value === part || !taken.includes(each.value));
    const single = free.filter((each) => each.value === part || !each.value.includes(joint));
    /** @param {string} next */
    const onChoose = (next) => {
      setAdding(false);
      const columns = all.map((each, place) => (place === index ? next : each));
      correct(argument, columns.filter(Boolean).join(joint));
    };
    return h(OptionList, {
      key: index,
      label: index ? "Together with" : label,
      options: index ? [...single, NO_COLUMN] : free,
      chosen: part,
      onChoose,
    });
  });
  const canAdd = Boolean(chosen) && !isAdding && parts.length < MAX_DATE_COLUMNS;
  const add = { className: "link add-column", onClick: () => setAdding(true) };
  return h(React.Fragment, null, lists, canAdd && h("button", add, "Add a column to the date"));
}

/**
 * @param {Pick<ReadingControl, "label" | "options">
 *   & {chosen: string | null, onChoose: (value: string) => void}} props
 */
function OptionList({ label, options, chosen, onChoose }) {
  const id = React.useId();
  const chosenIndex = options.findIndex((option) => option.value === chosen);
  /** @param {React.ChangeEvent<HTMLSelectElement>} event */
  const onChange = (event) => onChoose(options[Number(event.target.value)].value);
  const select = h(
    "select",
    { id, value: chosenIndex, onChange },
    chosenIndex < 0 && h("option", { value: -1, disabled: true }, "Choose…"),
    options.map((option, index) => h("option", { key: index, value: index }, option.label)),
  );
  return h("div", { className: "select" }, h("label", { htmlFor: id }, label), select);
}

/**
 * @param {string} argument
 * @param {string} value
 */
function correct(argument, value) {
  set(["fit", "corrections"], corrected(get(["fit", "corrections"]) ?? {}, argument, value));
}

/** Says how far the job is that reads the file, or why it failed. */
export function FitReadingProgress() {
  const { place, trouble, problem } = useValue(["fitReading"]) ?? {};
  if (problem) {
    return h(
      "div",
      { className: "fit-say fit-warnings" },
      h("span", { role: "alert" }, problem),
      h("button", { onClick: readAgain }, "Try again"),
    );
  }
  const waiting = place && `The server is busy. Your file is number ${place} in the queue.`;
  return h(
    "div",
    { className: "reading-progress" },
    h("span", { role: "status" }, trouble || waiting || "Reading the file…"),
    !trouble && !waiting && h("progress", { "aria-label": "Reading the file" }),
  );
}
