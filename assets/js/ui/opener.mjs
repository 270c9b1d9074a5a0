// Parts of a page that are closed at first, and that stay open for a user who has opened them.

import { get, set, useValue } from "../core/store.mjs";
import { local } from "../lib/storage.mjs";

const h = React.createElement;
const STORAGE_KEY = "epidash-opened";

/** Opens the parts that the user left open on an earlier visit. */
export function startOpeners() {
  const saved = local.read(STORAGE_KEY);
  const names = Array.isArray(saved) ? saved : [];
  set(["opened"], Object.fromEntries(names.map((name) => [name, true])));
}

/**
 * The button that opens and closes a part. Python places the part with `when_opened`.
 * @param {{name: string, children?: React.ReactNode}} props
 */
export function Opener({ name, children }) {
  const isOpen = Boolean(useValue(["opened", name]));
  function onClick() {
    set(["opened", name], isOpen ? undefined : true);
    local.write(STORAGE_KEY, Object.keys(get(["opened"]) ?? {}));
  }
  return h("button", { className: `opener ${name}`, "aria-expanded": isOpen, onClick }, children);
}

/**
 * Hides its children while their part is closed. They stay mounted, for Dash's callbacks to fill.
 * @param {{name: string, children?: React.ReactNode}} props
 */
export function WhenOpened({ name, children }) {
  return h("div", { className: "opened", hidden: !useValue(["opened", name]) }, children);
}
