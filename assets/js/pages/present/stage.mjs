// Lays out the presentation: its bar, cards, chart, diagram, player and sliders.

import { AgeTables } from "../../charts/by-age.mjs";
import { DayCursor } from "../../charts/day-cursor.mjs";
import { Diagram } from "../../charts/diagram.mjs";
import { Legend } from "../../charts/legend.mjs";
import { Live } from "../../charts/live.mjs";
import { focusPlayButton, PlayerControls } from "../../charts/player-controls.mjs";
import { showDay } from "../../charts/player.mjs";
import { useValue } from "../../core/store.mjs";
import { isFramed } from "../../lib/frame.mjs";
import { HoldSwitch } from "../../sidebar/r0-field.mjs";
import { sliderOfKind } from "../../sidebar/slider-kinds.mjs";
import { Problem } from "../../ui/messages.mjs";
import { Warnings } from "../../ui/warnings.mjs";
import { RunBar } from "./bar.mjs";
import { StageCards } from "./cards.mjs";
import { refocusAfterClick } from "./keys.mjs";
import { usePicks } from "./picks.mjs";
import { useIsStepShown } from "./step-actions.mjs";
import { StepStage } from "./step-stage.mjs";

/** @import { PickerProps } from "./picker.mjs" */
/** @import { Picks } from "./picks.mjs" */

const h = React.createElement;
// The heights of a slider, of a row of two cards, and of the column that may hold both.
const SLIDER_REM = 4.3;
const CARD_ROW_REM = 5.8;
const COLUMN_REM = 29;
const MAX_FULL_SIZE_SLIDERS = 6;

/** @typedef {Omit<PickerProps, "picks"> & {graph: string}} RunProps `graph` is the chart's id. */

/**
 * The whole presentation: a run, or a lesson's step. Its children are the charts of the two.
 * @param {RunProps & {stepGraph: string, children: React.ReactNode[]}} props
 */
export function Presentation({ children: [chart, stepChart], stepGraph, ...props }) {
  const isStep = useIsStepShown();
  return h(
    React.Fragment,
    null,
    isStep
      ? h(StepStage, { chart: stepChart, graph: stepGraph })
      : h(RunStage, { chart, ...props }),
    h(Live, { page: isStep ? "learn" : "present" }),
  );
}

/**
 * The stage of a run.
 * @param {RunProps & {chart: React.ReactNode}} props
 */
function RunStage({ chart, graph, quantities, maxPicks }) {
  const picks = usePicks();
  const linkedDay = useValue(["present", "day"]);
  React.useEffect(() => showDay(linkedDay), [linkedDay]);
  React.useEffect(() => {
    // The button that led here is hidden now. An embed must not take the focus from its host.
    if (!isFramed()) focusPlayButton();
  }, []);

  const hasDiagram = picks.show !== "chart";
  const cursor = h(DayCursor, { graph, marksMilestones: true });
  const views = h(
    "div",
    { className: "stage-views", "data-show": picks.show },
    h(Warnings),
    h(Legend, { graph, className: "stage-legend" }),
    h("div", { className: "plot" }, chart, cursor, h(Problem)),
    hasDiagram ? h(Diagram, { id: "diagram", scrubber: false, fit: true }) : h(AgeTables),
  );
  return h(
    "div",
    { className: stageClasses(picks), onClick: refocusAfterClick },
    h(RunBar, { picks, quantities, maxPicks }),
    h(StageCards, { indicators: picks.cards }),
    views,
    h(StagePlayer, { hasDiagram }),
    h(StageSliders, { picked: picks.sliders }),
  );
}

/**
 * Chooses the classes that arrange the stage for what it shows.
 * @param {Picks} picks
 */
function stageClasses({ sliders, cards, show }) {
  const columnHeight = sliders.length * SLIDER_REM + Math.ceil(cards.length / 2) * CARD_ROW_REM;
  const classes = [
    "stage",
    // In the sliders' column, the cards leave the chart and the diagram more height.
    show === "both" && columnHeight <= COLUMN_REM && "cards-aside",
    show === "diagram" && "diagram-alone",
    show !== "diagram" && sliders.length === 0 && "no-sliders",
    sliders.length > MAX_FULL_SIZE_SLIDERS && "crowded",
  ];
  return classes.filter(Boolean).join(" ");
}

/**
 * The player's controls. While the chart shows the whole run, they name the diagram's day.
 * @param {{hasDiagram: boolean}} props
 */
function StagePlayer({ hasDiagram }) {
  /** @type {number | undefined} */
  const busiestDay = useValue(["live", "diagram", "run", "busiest"]);
  const namesDay = hasDiagram && busiestDay !== undefined;
  return h(PlayerControls, {
    wholeRunNote: namesDay ? `diagram: day ${busiestDay}` : undefined,
    showAllTip: "Show the whole run (End)",
  });
}

/**
 * Draws the sliders that have the picked keys.
 * @param {{picked: string[]}} props
 */
function StageSliders({ picked }) {
  const offered = useValue(["live", "presentation", "sliders"]) ?? [];
  const sliders = offered
    .filter(({ key }) => picked.includes(key))
    .flatMap(({ key, kind, props }) => [
      sliderOfKind(kind, props, key),
      kind === "R0Field" && picked.length > 1 && h(HoldSwitch, { key: "hold" }),
    ]);
  return h("div", { className: "stage-sliders" }, sliders);
}
