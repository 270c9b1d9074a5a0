// The keys of the browser's state that belong to the player.
// epidash/web/components/player.py describes each field that the server sends.

export interface Milestone {
  key: "peak" | "end";
  day: number;
  text: string;
}

export interface Playback {
  days: number[];
  progress: number[];
  totals: Record<string, number[] | undefined>;
  inShares: boolean;
  milestones: Milestone[];
}

declare module "../core/state.d.ts" {
  interface State {
    /** Whether the days are running. */
    playing?: boolean;
    /** How fast they run. 1 is the usual speed. */
    speed?: number;
  }

  interface LiveAnswer {
    /** What the player needs to play the run. */
    playback?: Playback;
  }
}
