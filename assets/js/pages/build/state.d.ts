// The keys of the browser's state that belong to the Build page.

import type { Draft, FlowInWords, Pasted, Remark, Tables } from "./types.d.ts";

declare module "../../core/workspace.d.ts" {
  interface Workspace {
    /** The part of the draft that the server needs. It never enters a link. */
    build?: { source?: string; tables?: Tables; lastGood?: string };
  }
}

declare module "../../core/state.d.ts" {
  interface State {
    /** The model being edited. */
    draft?: Draft;
    /** Earlier drafts, for Undo. */
    draftsBefore?: Draft[];
    /** Undone drafts, for Redo. */
    draftsAfter?: Draft[];
    /** The text of the last draft that ran. */
    draftGood?: string;
    /** A key for each model that the Build page has opened in this tab. */
    modelsSeen?: number[];
    /** What is typed in the dialog for pasting equations. */
    pasted?: Pasted;
  }

  interface LiveAnswer {
    /** The draft's errors and warnings. */
    remarks?: Remark[];
    /** Whether the draft is a valid model. Even then it may not run. */
    isModel?: boolean;
    /** The draft's text, if it runs. */
    good?: string | null;
    /** The flows that were found in the draft's equations. */
    flows?: FlowInWords[];
  }
}
