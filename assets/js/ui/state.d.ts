// The keys of the browser's state that belong to these widgets.

import type { GlossaryIndex, ShownTerm } from "./glossed.mjs";

declare module "../core/state.d.ts" {
  interface State {
    /** The glossary's entries, and how to find their terms in a text. */
    glossary?: GlossaryIndex;
    /** The term whose meaning is shown, and the element that was clicked. */
    term?: ShownTerm;
    /** The model that the sidebar's controls were built for, as JSON. */
    controlsModel?: string;
    /** The parts that the user has opened, by name. */
    opened?: Record<string, boolean>;
    /** The work that the browser's storage has refused, by name. */
    unstored?: Record<string, boolean>;
  }

  interface LiveAnswer {
    /** Whether a run on the chart has a population of 1, so that it can only show per cent. */
    inShares?: boolean;
    /** Likely mistakes in the model or its values. */
    warnings?: string[];
  }
}
