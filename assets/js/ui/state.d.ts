// The keys of the browser's state that belong to these widgets.

export {};

declare module "../core/state.d.ts" {
  interface State {
    /** The glossary's entries, and how to find their terms in a text. */
    glossary?: unknown;
    /** The term whose meaning is shown, and the element that was clicked. */
    term?: unknown;
    /** The model that the sidebar's controls were built for, as JSON. */
    controlsModel?: string;
  }
}
