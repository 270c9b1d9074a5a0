// The fields that the server can ask for as a slider outside the sidebar, by their `kind`.

import { Field } from "../ui/field.mjs";
import { DayField } from "./day-fields.mjs";
import { R0Field } from "./r0-field.mjs";
import { StartField } from "./start-field.mjs";

/** @import { FieldLook } from "../ui/field.mjs" */

/** @typedef {keyof typeof SLIDER_KINDS} SliderKind */

const SLIDER_KINDS = { DayField, Field, R0Field, StartField };

/**
 * Draws a field that the server has described.
 * @param {SliderKind} kind
 * @param {FieldLook} props The server also gives whatever else this kind needs, such as its path.
 * @param {React.Key} key
 */
export function sliderOfKind(kind, props, key) {
  const widget = /** @type {React.FunctionComponent<FieldLook>} */ (SLIDER_KINDS[kind]);
  return React.createElement(widget, { key, ...props });
}
