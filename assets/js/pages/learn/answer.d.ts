// What the server sends the Learn page. epidash/web/pages/learn/answer.py describes each field.

import type { SliderKind } from "../../sidebar/slider-kinds.mjs";
import type { CardProps } from "../../ui/card.mjs";
import type { FieldLook } from "../../ui/field.mjs";

export interface ListedLesson {
  id: string;
  title: string;
  summary: string;
  minutes: number | null;
  /** The title of each step. */
  steps: string[];
}

export interface PredictionView {
  question: string;
  /** Empty if the answer is a number to type. */
  choices: string[];
  /** The unit as it is shown, and as the lesson file names it. */
  unit: string;
  unitKey: "percent" | "people" | "day" | "number";
  limits: [number | null, number | null];
  /** These two come only once the student has answered. */
  answer?: number;
  isRight?: boolean;
  /** These two come then too, or once the answer is revealed. */
  verdict?: string;
  rightChoice?: number | null;
}

export interface GoalView {
  text: string;
  hint: string;
  /** Each slider's value in the run that was judged, as the scenario stores it. */
  values: (number | string)[];
}

export type LessonSlider = FieldLook & { kind: SliderKind };

export interface StepView {
  /** The lesson's id. */
  lesson: string | null;
  number: number;
  lessonTitle: string;
  stepCount: number;
  title: string;
  text: string[];
  cards: CardProps[];
  sliders: LessonSlider[];
  /** Whether the scenario was changed in a way that the step's sliders cannot change it. */
  hasStrayed: boolean;
  /** Whether a prediction is still to be made. */
  isPending: boolean;
  /** Whether the answer or a solution was asked for. */
  isRevealed: boolean;
  canRoll: boolean;
  /** The id of the example data to offer on the Fit page. */
  example: string | null;
  isDone: boolean;
  explanation: string[];
  prediction?: PredictionView;
  goal?: GoalView;
}
