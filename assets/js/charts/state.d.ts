// The keys of the browser's state that belong to the charts.

import type { DiagramData } from "./diagram-data.d.ts";

declare module "../core/state.d.ts" {
  interface State {
    /** The day that the diagram and the presentation show. Without one, they show the whole run. */
    day?: number;
  }

  interface LiveAnswer {
    diagram?: DiagramData | null;
    /** Whether to offer a link to the chart of patients and beds. */
    offersPatients?: boolean;
  }
}
