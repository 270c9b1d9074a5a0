// The page's one state, and React hooks onto it. Dash loads these files in order of name.
(() => {
  "use strict";
  const WORKSPACE_KEYS = ["version", "scenario", "view", "pins", "compare", "analyse", "observed", "lesson", "present", "fit", "editor"];
  const listeners = new Set();
  // Besides the workspace: `page`, the server's latest answer (`live`), and what is wrong.
  let state = { live: {}, problems: {}, notices: [] };

  const get = (path) => path.reduce((part, key) => part?.[key], state);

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

  function set(path, value) {
    if (get(path) !== value) publish(replaced(state, path, value));
  }

  function subscribe(listener) {
    listeners.add(listener);
    return () => listeners.delete(listener);
  }

  const workspace = () => Object.fromEntries(WORKSPACE_KEYS.map((key) => [key, state[key]]));

  // Calls back when any of the values that `select` lists has been replaced.
  function watch(select, callback) {
    let seen = select();
    return subscribe(() => {
      const now = select();
      if (now.every((value, index) => value === seen[index])) return;
      seen = now;
      callback();
    });
  }

  let noticeCount = 0;
  function notify(text, kind = "info") {
    const id = ++noticeCount;
    set(["notices"], [...state.notices.filter((n) => n.kind !== kind), { id, text, kind }]);
    if (kind === "info") setTimeout(() => dismiss(id), 8000);
  }
  const dismiss = (id) => set(["notices"], state.notices.filter((notice) => notice.id !== id));

  // Marks the root with a class for the style sheets. A :has() rule on any ancestor of a chart would
  // restyle the whole page at each of Plotly's measurements, which doubles the time of a redraw.
  function useFlag(name, isOn = true) {
    React.useLayoutEffect(() => {
      if (!isOn) return undefined;
      document.documentElement.classList.add(name);
      return () => document.documentElement.classList.remove(name);
    }, [name, isOn]);
  }

  window.epidash = {
    useFlag,
    get,
    set,
    watch,
    workspace,
    notify,
    dismiss,
    merge: (changes) => publish({ ...state, ...changes }),
    watchWorkspace: (callback) => watch(() => Object.values(workspace()), callback),
    useValue: (path) => React.useSyncExternalStore(subscribe, () => get(path)),
  };
  window.epidash_widgets = {};
})();
