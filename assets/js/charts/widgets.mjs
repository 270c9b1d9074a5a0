// The widgets of this folder that Python can place in a layout, by these names.

export { AgeTables } from "./by-age.mjs";
export { Chart, SkipToChart } from "./chart.mjs";
export { Diagram } from "./diagram.mjs";
export { Legend } from "./legend.mjs";
export { Live } from "./live.mjs";
export { DayCursor } from "./day-cursor.mjs";
export { QuantitySwitch } from "./quantity-switch.mjs";
export { ShowPatients } from "./show-patients.mjs";
export { PlayButton, PlayerControls } from "./player-controls.mjs";
