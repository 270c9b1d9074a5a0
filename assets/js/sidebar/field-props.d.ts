// Types for the props that Python gives the sidebar's fields.

import type { Scenario } from "../core/workspace.d.ts";
import type { FieldLook } from "../ui/field.mjs";

/** The place of an intervention or a campaign in the state. */
export type ChangePath = readonly ["scenario", "interventions" | "pulses", number];

/** A field of an intervention or a campaign, which stores it under `Key`. */
export interface ChangeField<Key extends string> extends FieldLook {
  path: readonly [...ChangePath, Key];
}

/** The key of a number at the top level of a scenario, such as "population". */
export type SettingKey = {
  [Key in keyof Scenario]-?: Required<Scenario>[Key] extends number ? Key : never;
}[keyof Scenario];
