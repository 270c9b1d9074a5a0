// The widgets of this folder that Python can place in a layout, by these names.

export { PresentButton, Presentation } from "./stage.mjs";

// main.mjs calls this once.
export { startStage as start } from "./stage.mjs";
