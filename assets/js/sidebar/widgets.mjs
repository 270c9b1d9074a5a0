// The widgets of this folder that Python can place in a layout, by these names.

export { ModelSelect } from "./model-select.mjs";
export { PinForm, Pins } from "./pins.mjs";
export { R0Field, ResetAll, StartField, Starts } from "./scenario-fields.mjs";
export {
  CampaignEnds,
  DateBox,
  DayField,
  Remove,
  RepeatField,
  SeriesBox,
  TextBox,
} from "./what-if.mjs";

// main.mjs calls this once.
export { startModelSelect as start } from "./model-select.mjs";
