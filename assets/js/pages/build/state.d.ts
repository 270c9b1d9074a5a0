// The keys of the browser's state that belong to the Build page.

export {};

declare module "../../core/workspace.d.ts" {
  interface Workspace {
    /** The part of the draft that the server needs. It never enters a link. */
    editor?: { source?: string; tables?: unknown; last_good?: string };
  }
}

declare module "../../core/state.d.ts" {
  interface State {
    /** The model being edited. */
    draft?: unknown;
    /** Earlier drafts, for Undo. */
    draftsBefore?: unknown;
    /** Undone drafts, for Redo. */
    draftsAfter?: unknown;
    /** The text of the last draft that ran. */
    draftGood?: string;
    /** A key for each model that the editor has seen in this tab. */
    modelsSeen?: string[];
    /** What is typed in the dialog for pasting equations. */
    pasted?: { text: string; time_unit: string };
  }
}
