// Boxes for a name and for a date.

import { set, useValue } from "../core/store.mjs";

/** @import { Path } from "../core/state.d.ts" */

const h = React.createElement;

/** The server refuses longer names: see `Label` in schema.py. */
export const MAX_NAME_LENGTH = 120;

/**
 * The name of a change or of a pinned run.
 * @param {{path: Path, label: string, placeholder?: string}} props
 */
export function TextBox({ path, label, placeholder }) {
  /** @type {string | undefined} */
  const name = useValue(path);
  return h("input", {
    type: "text",
    className: "title",
    "aria-label": label,
    placeholder,
    maxLength: MAX_NAME_LENGTH,
    value: name ?? "",
    // The length limit can cut an emoji in half, which the server could not encode.
    onChange: ({ target }) => set(path, target.value.toWellFormed()),
  });
}

/**
 * A date that may be left empty. It is stored only once it is complete.
 * @param {{path: Path, label: string}} props
 */
export function DateBox({ path, label }) {
  /** @type {string} */
  const stored = useValue(path) ?? "";
  const [draft, setDraft] = React.useState(stored);
  React.useEffect(() => setDraft(stored), [stored]);

  /** @param {React.ChangeEvent<HTMLInputElement>} event */
  function onChange({ target }) {
    setDraft(target.value);
    // A year passes through 0002, 0020 and 0201 as it is typed.
    if (target.validity.valid) set(path, target.value || undefined);
  }

  const box = h("input", {
    type: "date",
    min: "1000-01-01",
    max: "9000-12-31",
    value: draft,
    onChange,
    onBlur: () => setDraft(stored),
  });
  return h("label", { className: "date" }, label, box);
}
