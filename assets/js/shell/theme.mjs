// Light or dark: the system's choice until the user makes one.

const KEY = "epidash-theme";
const root = document.documentElement;

// Storage throws where a browser blocks it, as in some embedded frames.
function remembered(action) {
  try {
    return action(localStorage);
  } catch {
    return null;
  }
}

function toggle() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.dataset.theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
  remembered((storage) => storage.setItem(KEY, root.dataset.theme));
}

export function ThemeSwitch() {
  const label = "Switch between light and dark";
  const props = { className: "icon theme", title: label, "aria-label": label, onClick: toggle };
  return React.createElement("button", props);
}

/** Applies the theme that the user chose on an earlier visit. */
export function startTheme() {
  const saved = remembered((storage) => storage.getItem(KEY));
  if (saved) root.dataset.theme = saved;
}
