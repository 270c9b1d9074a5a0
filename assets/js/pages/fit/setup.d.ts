// The parts of the browser's state that serve the Fit page's questions, and its Rt.
// The server's answers are declared in epidash/web/pages/fit/, under the same names.

import type { Option } from "../../ui/select.mjs";

export type Question = "disease" | "population" | "period";
export type Transmission = "steady" | "change" | "curve";
/** A first and a last day. Dates are days since 1970. */
export type Period = [number, number];

export interface Answers {
  /** A preset's id, or the value that stands for the user's own scenario. */
  disease?: string;
  population?: number;
  /** The file's place at the time that the population was given. */
  place?: string;
  whole_period?: boolean;
}

/** In days. */
export interface SerialInterval {
  mean: number;
  sd: number;
}

export interface Suggestion {
  value: string;
  label: string;
}

export interface Questions {
  /** Those that still need an answer, in order. */
  open: Question[];
  disease: string | null;
  suggestedPreset: Suggestion | null;
  /** Describes the scenario as it stands. */
  ownLabel: string;
  models: Option[];
  suggestedCountry: Suggestion | null;
  place: string;
}

/** All the counts of one series. */
export interface Overview {
  /** Changes when the chart does. */
  key: string;
  hasDates: boolean;
  ends: Period;
  firstWave: Period | null;
}

declare module "../../core/state.d.ts" {
  interface LiveAnswer {
    questions?: Questions;
    overview?: Overview;
    transmission?: Transmission;
    /** A model that has a counterpart for the counts, if this one has none. */
    otherModel?: Suggestion;
    rt?: SerialInterval;
  }
}
