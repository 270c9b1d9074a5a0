// The globals that Dash provides, and those that we give it. Only the type checker reads this file.
// React and ReactDOM are declared by their @types packages.

/** The functions of Plotly that we call. */
declare const Plotly: {
  newPlot(element: Element, figure: { data: object[]; layout: object }): Promise<unknown>;
  purge(element: Element): void;
  relayout(plot: Element, changes: Record<string, unknown>): Promise<unknown>;
  restyle(plot: Element, changes: Record<string, unknown>, traces?: number[]): Promise<unknown>;
  toImage(
    figure: { data: object[]; layout: object },
    options: { format: string; width: number; height: number; scale?: number },
  ): Promise<string>;
};

declare var dash_clientside: {
  set_props(id: string, props: Record<string, unknown>): void;
};

declare const dash_core_components: {
  Markdown: import("react").ComponentType<{ mathjax?: boolean }>;
};

/** Dash loads it late, so check `window.MathJax?.typeset` before the first use. */
declare var MathJax: {
  typeset(elements: Element[]): void;
  typesetClear(elements: Element[]): void;
};

/** Where Dash looks for the widgets that Python names. */
declare var epidash_widgets: Record<string, unknown>;
