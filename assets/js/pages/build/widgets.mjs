// The widgets of this folder that Python can place in a layout, by these names.

export { Draft, DraftBar, DraftDiagram, DraftEquations, DraftPreview, Remarks } from "./editor.mjs";
export { OwnModel } from "./own-model.mjs";
export { DraftFlows } from "./paste.mjs";

// main.mjs calls this once.
export { startDraft as start } from "./draft.mjs";
