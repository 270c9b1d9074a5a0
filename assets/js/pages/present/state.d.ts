// The keys of the browser's state that belong to the presentation.

export {};

declare module "../../core/workspace.d.ts" {
  interface Workspace {
    /** What the presentation shows. Whatever is left out is chosen for the user. */
    present: {
      sliders?: string[];
      cards?: string[];
      show?: "chart" | "both" | "diagram";
      day?: number;
    };
  }
}

declare module "../../core/state.d.ts" {
  interface State {
    /** Whether the days are running. */
    playing?: boolean;
    /** How fast they run. 1 is the usual speed. */
    speed?: number;
  }
}
