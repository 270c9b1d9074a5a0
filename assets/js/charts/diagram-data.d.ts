// A flow diagram, as figures/diagram.py sends it.

export interface DiagramData {
  name: string;
  compartments: Compartment[];
  flows: Flow[];
  /** Laid out from left to right. */
  wide: DiagramLayout;
  /** Laid out from top to bottom. */
  tall: DiagramLayout;
  run?: DiagramRun;
}

export interface Compartment {
  name: string;
  label: string;
  colour: string;
  /** Empty for people. */
  unit: string;
}

export interface Flow {
  label: string;
  kind: string | null;
  unit: string;
  colour: string | null;
}

/** It has a box for each compartment and an arrow for each flow, in the same order. */
export interface DiagramLayout {
  tall: boolean;
  width: number;
  height: number;
  boxes: TextBlock[];
  arrows: { points: Point[]; label: TextBlock }[];
}

export type Point = [x: number, y: number];

export interface TextBlock {
  area: [x: number, y: number, width: number, height: number];
  lines: string[];
}

/** A run's numbers on some of its days. Each of those days is a "frame". */
export interface DiagramRun {
  days: number[];
  /** The day with the most cases. */
  busiest: number;
  inShares: boolean;
  startDate: string | null;
  /** 32-bit numbers in Base64: every compartment, frame by frame. */
  people: string;
  /** The same for every flow. */
  rates: string;
}
