// What follows from the draft: its diagram, its flows and its equations.

import { Diagram } from "../../charts/diagram.mjs";
import { useValue } from "../../core/store.mjs";
import { Formula } from "../../ui/formula.mjs";
import { FlowList } from "./flow-list.mjs";
import { repairText } from "./requests.mjs";

const h = React.createElement;
// A diagram shrinks to fit if the window is wider than this, in pixels…
const MIN_WINDOW_WIDTH = 900;
// …and the diagram is narrower than this share of the window.
const MAX_SHARE_OF_WINDOW = 0.9;
// The panel's shape is that of a diagram at least this wide, with this much room under it.
const MIN_DIAGRAM_WIDTH = 560;
const DIAGRAM_MARGIN = 20;

/**
 * Says why the preview is empty or dimmed, for a draft that does not run.
 * @param {boolean} hasDiagram
 * @param {boolean} hasRun
 */
function staleNote(hasDiagram, hasRun) {
  if (!hasDiagram)
    return "The diagram, equations and curves appear when you have fixed the errors.";
  return hasRun ? "What is dimmed is the last version that worked." : undefined;
}

/**
 * The frame of the preview. It dims the parts that belong to an earlier draft.
 * @param {{children?: React.ReactNode}} props
 */
export function DraftPreview({ children }) {
  const { remarks, good, isModel } = useValue(["live"]);
  const hasDiagram = Boolean(useValue(["live", "diagram"]));
  const hasRun = Boolean(useValue(["live", "r0"]));
  const isStale = remarks !== undefined && !good;
  const classes = [
    "preview",
    isStale && "stale-run",
    isStale && !isModel && "stale-structure",
    !hasDiagram && "no-structure",
    !hasRun && "no-run",
  ];
  const className = classes.filter(Boolean).join(" ");
  const note = isStale && staleNote(hasDiagram, hasRun);
  return h(
    "div",
    { className, tabIndex: 0, role: "region", "aria-label": "Preview" },
    note && h("p", { className: "stale-note" }, note),
    children,
  );
}

/** The diagram. Here its whole shape matters more than its small print, so it shrinks to fit. */
export function DraftDiagram() {
  const diagram = useValue(["live", "diagram"]);
  const shrinks =
    diagram &&
    innerWidth > MIN_WINDOW_WIDTH &&
    diagram.wide.width < MAX_SHARE_OF_WINDOW * innerWidth;
  if (!shrinks) return h("section", { className: "panel structure" }, h(Diagram, { diagram }));
  const { width, height } = diagram.wide;
  const aspectRatio = `${Math.max(width, MIN_DIAGRAM_WIDTH)} / ${height + DIAGRAM_MARGIN}`;
  return h(
    "section",
    { className: "panel structure shrunk", style: { aspectRatio } },
    h(Diagram, { diagram: { ...diagram, tall: diagram.wide } }),
  );
}

/** The flows of a draft that is written as equations. */
export function DraftFlows() {
  const flows = useValue(["live", "flows"]);
  if (!flows) return null;
  const label = "Edit as flows";
  const convert = () => repairText({ label, action: "as flows" });
  return h(
    "section",
    { className: "panel paired" },
    h("h2", null, "Flows understood"),
    h(FlowList, { flows }),
    h("button", { className: "link", onClick: convert }, label),
  );
}

/** The draft's differential equations, typeset. */
export function DraftEquations() {
  /** @type {string | undefined} */
  const source = useValue(["live", "equations"]);
  if (source === undefined) return null;
  if (source) return h(Formula, { source });
  const hint = "This model is too large to typeset here. Analyse has its LaTeX.";
  return h("p", { className: "hint" }, hint);
}
