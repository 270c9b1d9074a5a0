// Light or dark: the system's choice until the user makes one.

import { local } from "../lib/storage.mjs";

const h = React.createElement;
const STORAGE_KEY = "epidash-theme";
const root = document.documentElement;

/** Applies the theme that the user chose on an earlier visit. */
export function startTheme() {
  const saved = local.readText(STORAGE_KEY);
  if (saved) root.dataset.theme = saved;
}

/** The button that switches the theme. */
export function ThemeSwitch() {
  const title = "Switch between light and dark";
  return h("button", { className: "icon theme", title, "aria-label": title, onClick: toggleTheme });
}

/** Changes to the other theme, and remembers it. */
function toggleTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
  root.dataset.theme = theme;
  local.writeText(STORAGE_KEY, theme);
}
