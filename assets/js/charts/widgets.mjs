// The widgets of this folder that Python can place in a layout, by these names.

export { Chart, SkipToChart } from "./chart.mjs";
export { Diagram } from "./diagram.mjs";
export { Live } from "./live.mjs";
export { DayCursor } from "./day-cursor.mjs";
export { PlayButton, PlayerControls } from "./player-controls.mjs";
