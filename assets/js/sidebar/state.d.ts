// The keys of the browser's state that belong to the sidebar.

import type { Scenario } from "../core/workspace.d.ts";

declare module "../core/state.d.ts" {
  interface State {
    /** The last scenario with the user's own model, so that the Model menu can return to it. */
    ownScenario?: Scenario;
    /** The name of the user's own model. */
    ownName?: string;
    /** The path of a new change, joined by commas, until its card has taken the focus. */
    addedChange?: string;
  }

  interface LiveAnswer {
    /** The transmission rates that give R0 = 1, or null if R0 cannot be set. */
    perR0?: Record<string, number> | null;
    /** Whether the run is no longer what the name of its preset, or of its country, says. */
    changedChoices?: { preset: boolean; country: boolean };
    /** Says how many people the run has, and how many of them are infected at first. */
    startSentence?: string;
    /** Names the scenario after the data that it was fitted to, if it was. */
    fittedName?: string | null;
    /** Says which counts were fitted, and up to when. */
    fittedNote?: string | null;
    /** The run's bands, as `AgesReadout` in epidash/web/components/ages.py describes them. */
    ages?: {
      labels: string[];
      shares: number[];
      contacts: number[][];
      settings: { value: string; label: string }[];
      presetFactors: Record<string, number[]>;
      measures: { value: string; label: string; help: string }[];
      sources: string[];
    } | null;
  }
}
