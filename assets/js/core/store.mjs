// The browser's one state, and the ways to read, change and follow it. state.d.ts lists its keys.
// No part of it is ever changed in place, so a changed part can be found with `!==`.

/** @import { Notice, Path, Read, State, ValueAt } from "./state.d.ts" */
/** @import { Workspace } from "./workspace.d.ts" */

const INFO_NOTICE_MS = 8000;

/** @type {Partial<State>} */
let state = { live: {}, problems: {}, notices: [] };
/** @type {Set<() => void>} */
const listeners = new Set();
/** @type {readonly (keyof Workspace)[]} */
let declaredKeys = [];
let lastNoticeId = 0;
let isImagining = false;

/**
 * Reads the value at a path. It is undefined if any step of the path is missing.
 * @template {Path} const Keys
 * @template [Expected=unknown]
 * @param {Keys} path
 * @returns {Read<Keys, Expected>}
 */
export function get(path) {
  /** @type {unknown} */
  let part = state;
  for (const key of path) part = childOf(part, key);
  return /** @type {Read<Keys, Expected>} */ (part);
}

/**
 * React hook: reads the value at a path, and draws the component again when it changes.
 * @template {Path} const Keys
 * @template [Expected=unknown]
 * @param {Keys} path
 * @returns {Read<Keys, Expected>}
 */
export function useValue(path) {
  return React.useSyncExternalStore(subscribe, () => get(path));
}

/**
 * Writes the value at a path. Writing undefined removes the key.
 * @template {Path} const Keys
 * @param {Keys} path
 * @param {ValueAt<State, Keys> | undefined} value
 */
export function set(path, value) {
  if (get(path) !== value) publish(copyWith(state, path, value));
}

/**
 * Writes several top-level keys as one change.
 * @param {Partial<State>} changes
 */
export function merge(changes) {
  publish({ ...state, ...changes });
}

/**
 * Gives the path of the object or list that holds a value.
 * @param {Path} path At least two keys long.
 * @returns {Path}
 */
export function parentOf([first, ...rest]) {
  return [first, ...rest.slice(0, -1)];
}

/**
 * Calls back whenever one of the values that `select` lists has been replaced.
 * @param {() => readonly unknown[]} select
 * @param {() => void} callback
 * @returns {() => void} Stops watching.
 */
export function watch(select, callback) {
  let seen = select();
  return subscribe(() => {
    const now = select();
    if (now.every((value, index) => value === seen[index])) return;
    seen = now;
    callback();
  });
}

/**
 * Records which keys make up the workspace. The Start widget gets them from Python.
 * @param {readonly (keyof Workspace)[]} keys
 */
export function declareWorkspace(keys) {
  declaredKeys = keys;
}

/** The keys that make up the workspace. The list is empty until the Start widget is drawn. */
export const workspaceKeys = () => declaredKeys;

/** @returns {Partial<Workspace>} The part of the state that is sent to the server. */
export function workspace() {
  return Object.fromEntries(declaredKeys.map((key) => [key, state[key]]));
}

/**
 * Gives the workspace as it would be after a change, which is undone before anyone is told of it.
 * @param {() => void} change It must do nothing but write to the state.
 */
export function imagine(change) {
  const real = state;
  isImagining = true;
  try {
    change();
    return workspace();
  } finally {
    [state, isImagining] = [real, false];
  }
}

/**
 * Writes changes that only repeat what the server has just worked out from the workspace.
 * @param {Partial<Workspace>} changes
 */
export function echo(changes) {
  merge({ ...changes, echoes: (state.echoes ?? 0) + 1 });
}

/**
 * Calls back whenever the workspace changes, other than by an `echo`.
 * @param {() => void} callback
 * @returns {() => void} Stops watching.
 */
export function watchWorkspace(callback) {
  let seenEchoes = state.echoes;
  return watch(
    () => Object.values(workspace()),
    () => {
      const isEcho = state.echoes !== seenEchoes;
      seenEchoes = state.echoes;
      if (!isEcho) callback();
    },
  );
}

/**
 * Shows a notice, in place of any other of its kind. An error stays until it is dismissed.
 * @param {string} text
 * @param {Notice["kind"]} [kind]
 */
export function notify(text, kind = "info") {
  const id = ++lastNoticeId;
  const others = get(["notices"]).filter((notice) => notice.kind !== kind);
  set(["notices"], [...others, { id, text, kind }]);
  if (kind === "info") setTimeout(() => dismiss(id), INFO_NOTICE_MS);
}

/**
 * Removes a notice.
 * @param {number} id
 */
export function dismiss(id) {
  const others = get(["notices"]).filter((notice) => notice.id !== id);
  set(["notices"], others);
}

/**
 * @param {unknown} part
 * @param {string | number} key
 * @returns {unknown} What `part` holds under the key, if anything.
 */
function childOf(part, key) {
  return /** @type {Record<string, unknown> | undefined} */ (part)?.[key];
}

/**
 * Copies an object or a list, with a new value at a path in it. What is off the path is shared.
 * @param {unknown} part
 * @param {readonly (string | number)[]} path
 * @param {unknown} value
 * @returns {object}
 */
function copyWith(part, [key, ...rest], value) {
  const copy = Object.assign(Array.isArray(part) ? [] : {}, part);
  const child = rest.length ? copyWith(childOf(part, key), rest, value) : value;
  if (child === undefined) Reflect.deleteProperty(copy, key);
  else Reflect.set(copy, key, child);
  return copy;
}

/**
 * Replaces the state, and tells every listener.
 * @param {Partial<State>} next
 */
function publish(next) {
  state = next;
  if (!isImagining) listeners.forEach((listener) => listener());
}

/**
 * Calls back at every change of the state.
 * @param {() => void} listener
 * @returns {() => void} Stops calling.
 */
function subscribe(listener) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
