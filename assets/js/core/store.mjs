// The page's one state, and React hooks onto it.

/** @type {string[]} */
let workspaceKeys = [];
const listeners = new Set();
// Besides the workspace: `page`, the server's latest answer (`live`), and what is wrong.
let state = { live: {}, problems: {}, notices: [] };

export const get = (path) => path.reduce((part, key) => part?.[key], state);

function replaced(part, [key, ...rest], value) {
  const copy = Array.isArray(part) ? [...part] : { ...part };
  const next = rest.length ? replaced(copy[key], rest, value) : value;
  if (next === undefined) delete copy[key];
  else copy[key] = next;
  return copy;
}

function publish(next) {
  state = next;
  listeners.forEach((listener) => listener());
}

export function set(path, value) {
  if (get(path) !== value) publish(replaced(state, path, value));
}

function subscribe(listener) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/**
 * Names the keys of the state that make up the workspace. Python declares them, in `Workspace`.
 * @param {string[]} keys
 */
export function declareWorkspace(keys) {
  workspaceKeys = keys;
}

export const workspace = () => Object.fromEntries(workspaceKeys.map((key) => [key, state[key]]));

// Calls back when any of the values that `select` lists has been replaced.
export function watch(select, callback) {
  let seen = select();
  return subscribe(() => {
    const now = select();
    if (now.every((value, index) => value === seen[index])) return;
    seen = now;
    callback();
  });
}

let noticeCount = 0;

export function notify(text, kind = "info") {
  const id = ++noticeCount;
  set(["notices"], [...state.notices.filter((n) => n.kind !== kind), { id, text, kind }]);
  if (kind === "info") setTimeout(() => dismiss(id), 8000);
}
export const dismiss = (id) =>
  set(
    ["notices"],
    state.notices.filter((notice) => notice.id !== id),
  );

export const merge = (changes) => publish({ ...state, ...changes });
export const watchWorkspace = (callback) => watch(() => Object.values(workspace()), callback);
export const useValue = (path) => React.useSyncExternalStore(subscribe, () => get(path));
