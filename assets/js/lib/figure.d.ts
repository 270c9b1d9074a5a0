// The parts of Plotly's figure JSON that our scripts read or write. The server sends more keys.

export interface Figure {
  data: Trace[];
  layout: Layout;
}

/** An array as `style.packed` sends it: "f4" or "f8" numbers in Base64. */
export interface PackedArray {
  dtype: string;
  bdata: string;
}

export interface Line {
  color?: string;
  width?: number;
  dash?: string;
  shape?: string;
  simplify?: boolean;
}

export interface Trace {
  type?: string;
  mode?: string;
  uid?: string;
  name?: string;
  x?: PackedArray | number[];
  y?: PackedArray | number[];
  /** The id of its value axis, if that is not "y". */
  yaxis?: string;
  fill?: string;
  fillcolor?: string;
  line?: Line;
  marker?: { color?: string; size?: number; symbol?: string | string[] };
  visible?: boolean | "legendonly";
  showlegend?: boolean;
  legendgroup?: string;
  /** Ours: `short` is the name on a phone. */
  meta?: { short: string };
}

export interface Font {
  family?: string;
  size?: number;
}

export interface AxisLayout {
  type?: string;
  range?: (number | string)[];
  title?: { text?: string; font?: Font };
  tickprefix?: string;
  showtickprefix?: string;
  tickangle?: number;
  nticks?: number;
  shift?: number;
  /** Ours: whether it counts the days of a run, and not dates or anything else. */
  countsDays?: boolean;
}

export interface Shape {
  name?: string;
  type: string;
  xref?: string;
  yref?: string;
  x0: number;
  x1: number;
  y0: number;
  y1: number;
  line?: Line;
}

export interface Annotation {
  /** "level" for the label of a horizontal line, and "milestone" for the peak or the end. */
  name?: string;
  text: string;
  /** Ours: the longer text that it has in a saved picture. */
  pictureText?: string;
  visible?: boolean;
  xref?: string;
  yref?: string;
  x: number;
  y: number;
  xanchor?: string;
  xshift?: number;
  yshift?: number;
}

/** Our own keys, which Plotly passes through. */
export interface LayoutMeta {
  /** What each axis shows, by its id, for the chart's table. By default it is the axis's title. */
  quantities?: Record<string, string>;
  /** The column of each axis on the right, counted from 0. */
  rightAxes?: Record<AxisKey, number>;
  /** Keys that replace those of the layout on a phone. */
  phone?: Partial<Layout>;
  /** Numbers the figures that were handed to Plotly, to tell which one it has drawn. */
  serial?: number;
}

/** An axis's key in a layout, such as "yaxis2". Its id is then "y2". */
export type AxisKey = `${"x" | "y"}axis${string}`;

export interface Layout {
  [axis: AxisKey]: AxisLayout | undefined;
  font: Font & { size: number };
  margin: { l: number; r: number; t: number; b: number; autoexpand?: boolean };
  legend?: { uirevision?: string; [setting: string]: unknown };
  title?: object;
  paper_bgcolor?: string;
  showlegend?: boolean;
  hovermode?: string;
  hoverlabel?: { font?: Font };
  dragmode?: string | false;
  shapes?: Shape[];
  annotations?: Annotation[];
  meta?: LayoutMeta;
}
