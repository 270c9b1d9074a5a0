// The keys of the browser's state that belong to the presentation.
// epidash/web/pages/present/page.py describes each field that the server sends.

import type { LiveAnswer } from "../../core/state.d.ts";
import type { SliderKind } from "../../sidebar/slider-kinds.mjs";
import type { FieldLook } from "../../ui/field.mjs";

/** A lesson's step, as the Learn page's live answer has it. */
export type StepView = NonNullable<LiveAnswer["step"]>;

/** Which of the chart and the diagram are on the stage. */
export type Show = "chart" | "both" | "diagram";

export interface OfferedSlider {
  key: string;
  group: string;
  kind: SliderKind;
  props: FieldLook;
}

export interface PresentationView {
  model: string;
  preset: string | null;
  sliders: OfferedSlider[];
  usualSliders: string[];
  usualCards: string[];
}

/** The three lines of each card, by its key. */
export type CardTexts = Record<string, { title: string; value: string; detail: string }>;

declare module "../../core/workspace.d.ts" {
  interface Workspace {
    /** What the presentation shows. Whatever is left out is chosen for the user. */
    present: { sliders?: string[]; cards?: string[]; show?: Show | "step"; day?: number };
  }
}

declare module "../../core/state.d.ts" {
  interface LiveAnswer {
    /** The presentation's heading, and what the teacher can pick. */
    presentation?: PresentationView;
  }
}
