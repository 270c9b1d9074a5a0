// What the Analyse page's widgets read of its live answers.
// The answers are declared in epidash/web/pages/analyse/views/, under the same names.

/** How the form for a new start asks for one compartment. */
export interface StartBox {
  label: string;
  /** The amount that a typed 1 stands for. */
  scale: number;
}

/** The phase plane's compartments. Each list has the one across, then the one up. */
export interface PlaneAxes {
  names: string[];
  boxes: StartBox[];
  population: number;
}

declare module "../../core/state.d.ts" {
  interface LiveAnswer {
    plane?: PlaneAxes;
    /** By parameter: the ends of its range, where none are typed. */
    defaultEnds?: Record<string, [number, number]>;
  }
}
