// Lays out a lesson's step for a class: its words beside its cards, chart and sliders.

import { AgeTables } from "../../charts/by-age.mjs";
import { Legend } from "../../charts/legend.mjs";
import { get, notify, set, useValue } from "../../core/store.mjs";
import { isFramed } from "../../lib/frame.mjs";
import { sliderOfKind } from "../../sidebar/slider-kinds.mjs";
import { Card } from "../../ui/card.mjs";
import { Problem } from "../../ui/messages.mjs";
import { Warnings } from "../../ui/warnings.mjs";
import { StepBar } from "./bar.mjs";
import { goBack, goForward, nextOn, openStep } from "./step-actions.mjs";
import { StepWords } from "./step-words.mjs";

/** @import { StepView } from "./state.d.ts" */

const h = React.createElement;
const FORWARD_ID = "forward";
const FORWARD_LABELS = {
  answer: "Reveal the answer",
  solution: "Show a solution",
  step: "Next step",
  end: "End of the lesson",
};

/**
 * The stage of a step. The server sends nothing that answers a prediction until it is revealed.
 * @param {{chart: React.ReactNode, graph: string}} props `graph` is the chart's id.
 */
export function StepStage({ chart, graph }) {
  const step = useValue(["live", "step"]);
  const isCurrent = (useValue(["lesson", "step"]) ?? 1) === step?.number;
  const missing = useValue(["live", "missing"]);
  React.useEffect(() => {
    if (!missing) return;
    set(["present", "show"], undefined);
    notify(missing, "error");
  }, [missing]);

  const cards = step?.cards.map((card, key) => h(Card, { key, ...card }));
  const results = h(
    "div",
    // The sliders of the last step must not edit the next one's scenario.
    {
      className: step ? "step-results" : "step-results waiting",
      inert: isCurrent ? undefined : "",
    },
    h("div", { key: step?.number, className: "stage-cards" }, cards),
    h(
      "div",
      { className: "stage-views" },
      h(Warnings),
      h(Legend, { graph, className: "stage-legend" }),
      h("div", { className: "plot" }, chart, h(Problem)),
      h(AgeTables),
    ),
    step && h(StepSliders, { key: `sliders ${step.number}`, step }),
  );
  return h(
    "div",
    { className: "stage of-step", onClick: refocusAfterClick },
    h(StepBar, { step }),
    step && h(StepWords, { key: step.number, step }),
    results,
    step && h(StepControls, { step }),
  );
}

/**
 * The step's sliders, and a button for new random runs if it has any.
 * @param {{step: StepView}} props
 */
function StepSliders({ step: { sliders, canRoll } }) {
  const roll = () => set(["lesson", "rolls"], (get(["lesson", "rolls"]) ?? 0) + 1);
  return h(
    "div",
    { className: "stage-sliders" },
    sliders.map(({ kind, ...props }, key) => sliderOfKind(kind, props, key)),
    canRoll && h("button", { onClick: roll }, "Roll the dice again"),
  );
}

/**
 * The buttons that go back, to any step, and forward.
 * @param {{step: StepView}} props
 */
function StepControls({ step }) {
  // An embed must not take the focus from its host.
  React.useEffect(() => (isFramed() ? undefined : focusForward()), []);
  const next = nextOn(step);
  const numbers = Array.from({ length: step.stepCount }, (_, index) => {
    const number = index + 1;
    const props = {
      key: number,
      "aria-label": `Step ${number}`,
      "aria-current": number === step.number ? /** @type {const} */ ("step") : undefined,
      onClick: () => openStep(number),
    };
    return h("button", props, number);
  });
  const back = { disabled: step.number === 1 && !step.isRevealed, onClick: goBack };
  const forward = {
    id: FORWARD_ID,
    className: next === "end" ? undefined : "primary",
    "aria-disabled": next === "end",
    onClick: goForward,
  };
  return h(
    "div",
    { className: "step-controls" },
    h("button", back, step.isRevealed ? "Hide the answer" : "Back"),
    h("nav", { "aria-label": "Steps" }, numbers),
    h("button", forward, FORWARD_LABELS[next]),
  );
}

/** Gives the forward button the focus, so that Space goes on. */
function focusForward() {
  document.getElementById(FORWARD_ID)?.focus({ preventScroll: true });
}

/**
 * Moves the focus off a button that was clicked with a mouse. Space would press it again.
 * @param {React.MouseEvent} event
 */
function refocusAfterClick({ detail: clicks, target }) {
  const isButton = target instanceof Element && target.closest("button");
  if (clicks > 0 && isButton && !target.closest(".sharing, dialog")) focusForward();
}
