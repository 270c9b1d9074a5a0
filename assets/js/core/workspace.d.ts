// The workspace as the browser sees it. Python declares its keys and checks their values, in
// epidash/web/workspace/state.py. The part that belongs to one page is in that page's state.d.ts.

/** A change that starts on a day, and may end or repeat. */
export interface Dated {
  name?: string;
  start: number;
  end?: number;
  /** Days between repeats. */
  every?: number;
  /** The labels of the bands that it is for. Without them, it is for all. */
  ages?: string[];
}

/** Multiplies parameters by a `factor`, or sets them to a `value`. */
export interface Intervention extends Dated {
  parameter: string | string[];
  /** With a setting, it scales those contacts. */
  setting?: string;
  factor?: number;
  value?: number;
}

/** Moves a fraction of one compartment to another. */
export interface Pulse extends Dated {
  from: string;
  to: string;
  fraction: number;
}

/** A country's age bands, or the user's own groups. docs/ages.md describes the keys. */
export interface Ages {
  bands?: number[];
  labels?: string[];
  shares?: number[];
  contacts?: number[][];
  susceptibility?: number[];
  parameters?: Record<string, number[]>;
}

/** A scenario in its JSON form, which docs/scenarios.md describes. */
export interface Scenario {
  version: number;
  /** The id of a built-in model, or the text of the user's own. */
  model: string | { source: string };
  preset?: string;
  country?: string;
  population: number;
  parameters: Record<string, number>;
  /** By compartment: a number of people, or a share such as "5%". */
  initial: Record<string, number | string>;
  days: number;
  start_date?: string;
  beds_per_1000?: number;
  beds_free?: number;
  /** The share of current cases who need a bed, in a model without a hospital. */
  bed_share?: number;
  interventions: Intervention[];
  pulses: Pulse[];
  /** By parameter: pairs of a day and a value. */
  series: Record<string, [number, number][]>;
  ages?: Ages;
}

/** What the main chart shows. */
export interface View {
  quantity: "compartments" | "patients" | "daily" | "totals" | "rt" | "ages" | "diagram";
  log: boolean;
  percent: boolean;
  /** Whether the infected have a panel of their own. */
  split: boolean;
}

/** A run that the user keeps for comparison. */
export interface Pin {
  name: string;
  scenario: Scenario;
}

/** One series of data points on the main chart. */
export interface Observed {
  measure: string;
  label: string;
  compartments: string[];
  start_date?: string;
  days: number[];
  spans: number[];
  counts: number[];
  share: number;
  /** The fit that brought the points, if one did. */
  fit?: { name: string; key: string; starts_mid_outbreak: boolean; last_day?: number };
}

/** All that the user has set up. It is sent with each request. */
export interface Workspace {
  version: number;
  scenario: Scenario;
  /** The R0 that the user set, and the rates that last gave it. Empty if the rates are held. */
  held: { r0?: number; rates?: Record<string, number> };
  view: View;
  pins: Pin[];
  observed: Observed[];
  /** The Compare page's choices. Removing a pin moves `baseline`, a row of its table. */
  compare: { quantity: string; baseline: number; study?: { preset: string; start: number } };
  /** The Analyse page's open view, and the settings of each view. */
  analyse: { view: string; settings: Record<string, Record<string, unknown>> };
  /** The choices in "Find the best…", while it is open. */
  plan?: {
    measure?: ["interventions" | "pulses", number];
    isFound?: boolean;
    aim?: string;
    ticks?: Record<string, boolean>;
    bounds?: Record<string, number[]>;
    byAge?: boolean;
    doses?: number;
  };
}
