// The keys of the browser's state that belong to the Learn page.

import type { Workspace } from "../../core/workspace.d.ts";
import type { StepView } from "./answer.d.ts";
import type { Attempt } from "./attempts.mjs";

declare module "../../core/workspace.d.ts" {
  interface Workspace {
    /** Where the student is. Without an `id`, the page shows the list of lessons. */
    lesson: { id?: string; step?: number; answer?: number; revealed?: boolean; rolls?: number };
  }
}

declare module "../../core/state.d.ts" {
  interface State {
    /** The steps that the student has finished, each as "lesson/number". */
    finishedSteps?: string[];
    /** The student's first attempt at each step, by the same keys. Not every finished step has one. */
    firstAttempts?: Record<string, Attempt>;
    /** What leaving a lesson needs: a new user's workspace, and the limit on pins. */
    learnSetup?: { blank: Partial<Workspace>; maxPins: number };
  }

  interface LiveAnswer {
    /** The open step of a lesson. */
    step?: StepView;
    /** Why a link's lesson or step cannot be shown. */
    missing?: string;
  }
}
