// The fields that the server can ask for as a slider outside the sidebar, by their `kind`.

import { Field } from "../ui/field.mjs";
import { DayField } from "./day-fields.mjs";
import { R0Field } from "./r0-field.mjs";
import { StartField } from "./start-field.mjs";

export const SLIDER_KINDS = { DayField, Field, R0Field, StartField };
