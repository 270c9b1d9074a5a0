// The widgets of this folder that Python can place in a layout, by these names.

import { startCardSizes } from "./card-sizes.mjs";
import { startOpeners } from "./opener.mjs";

export { Action, Chips, Segmented, UnitSwitch } from "./controls.mjs";
export { Flag, InertWhileStale, Unless, When } from "./conditions.mjs";
export { CopyBox } from "./copy-box.mjs";
export { Field } from "./field.mjs";
export { Formula } from "./formula.mjs";
export { Glossed } from "./glossed.mjs";
export { Job, Sentence } from "./job.mjs";
export { Menu } from "./menu.mjs";
export { Notices, Problem } from "./messages.mjs";
export { Name, Table, Text } from "./readouts.mjs";
export { Opener, WhenOpened } from "./opener.mjs";
export { Select } from "./select.mjs";
export { Unstored } from "./unstored.mjs";
export { Warnings } from "./warnings.mjs";

/** main.mjs calls this once. */
export function start() {
  startCardSizes();
  startOpeners();
}
