// The keys of the browser's state that belong to the Fit page.

export {};

declare module "../../core/workspace.d.ts" {
  interface Workspace {
    /** The data, how to read them and what to fit. It never enters a link. */
    fit?: {
      step?: "data" | "setup" | "result";
      source?: { name: string; token?: string; example?: string; credit: string };
      corrections?: Record<string, string>;
      settings?: Record<string, unknown>;
    };
  }
}

declare module "../../core/state.d.ts" {
  interface State {
    /** The result of the last fit. */
    fitResult?: unknown;
    /** A line for each earlier fit, for comparing them. */
    fitHistory?: unknown;
    /** What the page says while data are on their way to the server. */
    fitLoading?: string;
    /** Whether a file is being dragged over the page. */
    fitDragging?: boolean;
  }
}
