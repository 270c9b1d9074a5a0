// The widgets of this folder that Python can place in a layout, by these names.

import { startHolding } from "./holding.mjs";
import { startModelSelect } from "./model-select.mjs";

export { AgeSettings, AgeSources } from "./age-settings.mjs";
export { ParameterField } from "./band-values.mjs";
export { DateBox, TextBox } from "./boxes.mjs";
export { CampaignEnds } from "./campaign-ends.mjs";
export { ChangeBands } from "./change-bands.mjs";
export { ChangeCard } from "./change-card.mjs";
export { ChangeChoices } from "./change-choices.mjs";
export { CountryAndAges } from "./country-and-ages.mjs";
export { CampaignEndField, DayField, RepeatField } from "./day-fields.mjs";
export { FindBest } from "./find-best.mjs";
export { FittedNote, PresetSelect } from "./fitted.mjs";
export { ModelSelect } from "./model-select.mjs";
export { PinForm, Pins } from "./pins.mjs";
export { PresetNote } from "./preset-note.mjs";
export { HoldSwitch, R0Field } from "./r0-field.mjs";
export { Remove } from "./remove.mjs";
export { ResetAll } from "./reset-all.mjs";
export { SeriesBox } from "./series-box.mjs";
export { Starts } from "./start-chips.mjs";
export { StartField } from "./start-field.mjs";

/** main.mjs calls this once. */
export function start() {
  startHolding();
  startModelSelect();
}
