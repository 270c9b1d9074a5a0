// The fields that the server can ask for as a slider outside the sidebar, by their `kind`.

import { Field } from "../ui/field.mjs";
import { R0Field, StartField } from "./scenario-fields.mjs";
import { DayField } from "./what-if.mjs";

export const SLIDER_KINDS = { DayField, Field, R0Field, StartField };
