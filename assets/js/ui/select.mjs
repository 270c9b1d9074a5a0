// A drop-down list that is bound to the state.

import { command } from "../core/server.mjs";
import { set, useValue } from "../core/store.mjs";

/** @import { Path } from "../core/state.d.ts" */

/** @typedef {string | number | boolean} OptionValue */
/**
 * @typedef {object} Option
 * @property {OptionValue} value
 * @property {string} label
 * @property {string} [group] The heading that it is listed under.
 */
/** @typedef {{options: Option[], value: OptionValue}} LiveOptions As in live_select.py. */
/**
 * @typedef {object} SelectProps
 * @property {string} label
 * @property {Path} path
 * @property {string} [id]
 * @property {readonly Option[]} [options]
 * @property {string} [live] Names the part of the live answer that holds its LiveOptions.
 * @property {OptionValue} [fallback] Shown while the state's value is not among the options.
 * @property {string} [otherwise] What the list says while no option is chosen.
 * @property {Path} [changedPath] While the value there is true, the choice is marked as changed.
 * @property {string} [command] The server's command that gets the choice, in place of the state.
 * @property {(path: Path, value: OptionValue) => void} [store] Takes the place of `set`.
 */

const h = React.createElement;

/**
 * Shows the value at `path` among some options. With no options, it shows nothing.
 * @param {SelectProps} props
 */
export function Select(props) {
  const { label, path, live = "", fallback, otherwise, store = set } = props;
  /** @type {LiveOptions | undefined} */
  const answer = useValue(["live", live]);
  /** @type {OptionValue | undefined} */
  const stored = useValue(path);
  // The choice is shown at once, while its command is still with the server.
  const [pending, setPending] = React.useState(/** @type {OptionValue | null} */ (null));
  const ownId = React.useId();
  const isChanged = useValue(props.changedPath ?? ["live", ""]) === true;

  const options = props.options ?? answer?.options ?? [];
  if (!options.length) return null;
  /** @param {OptionValue | undefined} value */
  const optionFor = (value) => options.find((option) => option.value === value);
  const value = pending ?? optionFor(stored ?? "")?.value ?? answer?.value ?? fallback;
  const isListed = optionFor(value) !== undefined;

  /** @param {React.ChangeEvent<HTMLSelectElement>} event */
  async function onChange({ target }) {
    const chosen = options.find((option) => String(option.value) === target.value)?.value;
    if (chosen === undefined) return;
    if (!props.command) return store(path, chosen);
    setPending(chosen);
    await command(props.command, chosen);
    setPending((now) => (now === chosen ? null : now));
  }
  /** @param {Option} option */
  const marked = (option) =>
    isChanged && option.value === stored
      ? { ...option, label: `${option.label} (changed)` }
      : option;
  const id = props.id ?? ownId;
  const list = h(
    "select",
    { id, value: isListed ? String(value) : "", onChange },
    !isListed && h("option", { value: "", disabled: true }, otherwise),
    groupedOptions(options.map(marked)),
  );
  return h("div", { className: "select" }, h("label", { htmlFor: id }, label), list);
}

/**
 * Draws the options under their headings, in the order in which the headings first appear.
 * @param {readonly Option[]} options
 * @returns {React.ReactNode[]}
 */
function groupedOptions(options) {
  const groups = new Set(options.map((option) => option.group));
  return [...groups].flatMap((group) => {
    /** @type {React.ReactNode[]} */
    const members = options
      .filter((option) => option.group === group)
      .map(({ value, label }) => h("option", { key: String(value), value: String(value) }, label));
    return group ? [h("optgroup", { key: group, label: group }, members)] : members;
  });
}
