// The By age view's part of a live answer. components/age_tables.py describes each key.

export interface AgeTablesData {
  noun: string;
  areAges: boolean;
  labels: string[];
  colours: string[];
  people: number[];
  inShares: boolean;
  infected: number[][];
  deaths: number[][] | null;
  period: string;
  contacts: number[][];
  credit: string;
}

declare module "../core/state.d.ts" {
  interface LiveAnswer {
    byAge?: AgeTablesData | null;
  }
}
