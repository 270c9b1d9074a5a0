// The widgets of this folder that Python can place in a layout, by these names.

export { Download, LoadFile } from "./files.mjs";
export { Glossary, GlossaryButton } from "./glossary.mjs";
export { PageLink, Start } from "./navigation.mjs";
export { CopyLink, QrCode } from "./share.mjs";
export { ThemeSwitch } from "./theme.mjs";

// main.mjs calls this once.
export { startTheme as start } from "./theme.mjs";
