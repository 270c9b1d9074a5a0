// The parts of the browser's state that belong to Explore.
// epidash/web/pages/explore/best_plan/ describes their fields.

import type { Scenario } from "../../core/workspace.d.ts";
import type { Figure } from "../../lib/figure.d.ts";
import type { TableData } from "../../ui/readouts.mjs";

export interface PlanRow {
  name: string;
  label: string;
  unit: string;
  show: string;
  limits: (number | null)[];
  bounds: number[];
  now: string;
  isTicked: boolean;
}

export interface PlanForm {
  aims: { value: string; label: string }[];
  aim: string;
  groups: { title: string; rows: PlanRow[] }[];
  doses: { isTicked: boolean; count: number | null } | null;
  note: string;
  problem: string;
}

export interface PlanReport {
  title: string;
  aim: string;
  shortfall: string;
  measures: { title: string; lines: [string, string][] }[];
  table: TableData | null;
  notes: string[];
  figure: Figure | null;
  caption: string;
}

export interface PlanResult {
  chosen: Record<string, unknown>;
  report: PlanReport;
}

declare module "../../core/state.d.ts" {
  interface State {
    /** The last plan that a search found, until its panel is closed. */
    bestPlan?: { report: PlanReport; scenario: Scenario };
  }

  interface LiveAnswer {
    /** Only while "Find the best…" is open. */
    planForm?: PlanForm | null;
  }
}
