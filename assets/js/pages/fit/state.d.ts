// The parts of the browser's state that belong to the Fit page.
// The server's answers are declared in epidash/web/pages/fit/, under the same names.

import type { Answers, SerialInterval, Transmission } from "./setup.d.ts";
import type { Observed, Scenario } from "../../core/workspace.d.ts";

export type Step = "data" | "setup" | "result";

/** An upload, which has a `token`, or a built-in `example`. */
export interface Source {
  name: string;
  token?: string;
  example?: string;
  credit: string;
}

/** What the user has changed in the list of values to estimate. */
export interface UnknownsChoice {
  /** The names of the ticked values. */
  free?: string[];
  /** By name: the range to search, as the equations take it. */
  bounds?: Record<string, number[]>;
}

/** What the controls of the second step hold. Python binds each other setting to its control. */
export interface PageSettings {
  /** The ends of the period, if the data have dates. */
  first?: string;
  last?: string;
  /** The ends of the period, if they have numbers of days. */
  first_day?: number;
  last_day?: number;
  transmission?: Transmission;
  /** By the `key` of `UnknownRows`. */
  unknowns?: Record<string, UnknownsChoice>;
}

export interface FitState {
  step?: Step;
  source?: Source;
  /** By the `argument` of a `ReadingControl`. */
  corrections?: Record<string, string>;
  settings?: PageSettings;
  answers?: Answers;
  serial_interval?: Partial<SerialInterval>;
}

/** The parts of the workspace that new data replace. */
export interface LoadedData {
  fit: FitState & { source: Source };
  scenario?: Scenario;
  observed?: Observed[];
}

/** One choice that the reader of the file made, or has to ask about. */
export interface ReadingControl {
  argument: string;
  label: string;
  value: string | null;
  options: { value: string; label: string }[];
  /** Set if the value may be several of the options, joined by this text. */
  joint?: string;
  /** Whether it is a filter that keeps all rows. */
  isUnused?: boolean;
}

/** The first rows of the file. They may be personal data, so nothing may store them. */
export interface FirstRows {
  columns: { number: number; mark: string }[];
  rows: { line: number; cells: string[]; is_heading: boolean }[];
  extent: string;
}

/** What the reader made of the file. All after `isPending` comes only in the first step. */
export interface DataSummary {
  isRead: boolean;
  isPending?: boolean;
  isLineList?: boolean;
  taken?: { label: string; source: string }[];
  rows?: FirstRows | null;
  choices?: ReadingControl[];
  notes?: string[];
  question?: { argument: string; text: string } | null;
}

/** One value that a fit can estimate. */
export interface UnknownRow {
  name: string;
  label: string;
  symbol: string | null;
  help: string;
  show: string;
  unit: string;
  /** Whether it is a rate that is shown as a duration, so that its bounds swap places. */
  isDuration: boolean;
  bounds: number[];
  limits: [number | null, number | null];
  /** Shown in place of the bounds while it is not estimated. */
  held: string;
  isFree: boolean;
  /** Whether it is listed at once, not folded away. */
  isUsual: boolean;
}

export interface UnknownRows {
  /** Names the model, since one name can mean different things in two models. */
  key: string;
  rows: UnknownRow[];
}

/** A key for each thing that can make a result out of date. */
export type InputKeys = Record<"data" | "scenario" | "settings", string>;

/** A row of the table of earlier fits. */
export interface HistoryEntry {
  /** Names the fit's inputs. */
  key: string;
  /** Fits with the same group saw the same numbers, so their AICs can be compared. */
  group: string;
  model: string;
  /** The labels of the estimated values. */
  free: string;
  aic: number | null;
}

/** The button that a failed fit offers. */
export interface Remedy {
  label: string;
  settings: PageSettings;
  /** Names the inputs once they have these settings. */
  job: string;
}

/** What scripts read of a finished fit. Python binds its other parts to widgets by their paths. */
export interface FitResult {
  sentence: string;
  /** A result that an earlier release stored has no verdict. */
  verdict?: { grade: "good" | "doubtful" | "failed"; text: string };
  hasFailed?: boolean;
  remedy?: Remedy | null;
  entry: HistoryEntry;
  /** An XLSX file, in Base64. */
  workbook: string;
  inputs: InputKeys;
  /** The scenario that "Use these values" sets. It also sets `observed` and `appliedSettings`. */
  fitted: Scenario;
  observed: Observed[];
  appliedSettings: PageSettings;
  appliedAnswers?: Answers;
  /** The inputs once it has set them. With these too, the result is up to date. */
  appliedInputs: InputKeys;
}

declare module "../../core/workspace.d.ts" {
  interface Workspace {
    /** The data, how to read them and what to fit. It never enters a link. */
    fit?: FitState;
  }
}

declare module "../../core/state.d.ts" {
  interface State {
    /** The result of the last fit. */
    fitResult?: FitResult;
    /** The latest fits, the newest first. */
    fitHistory?: HistoryEntry[];
    /** What the page says while data are on their way to the server. */
    fitLoading?: string;
    /** How far the job is that reads the file, or why it failed. */
    fitReading?: { place?: number; trouble?: string; problem?: string };
    /** Whether a file is being dragged over the page. */
    fitDragging?: boolean;
  }

  interface LiveAnswer {
    data?: DataSummary;
    inputs?: InputKeys;
    unknowns?: UnknownRows;
  }
}
