// The bar at the top of the presentation: its heading and its buttons.

import { base } from "../../core/base.mjs";
import { useValue } from "../../core/store.mjs";
import { isFramed } from "../../lib/frame.mjs";
import { ThemeSwitch } from "../../shell/theme.mjs";
import { Segmented } from "../../ui/controls.mjs";
import { leavePresentation, toggleFullScreen } from "./navigation.mjs";
import { Picker } from "./picker.mjs";
import { Sharing } from "./sharing.mjs";
import { useIsStepShown } from "./step-actions.mjs";

/** @import { PickerProps } from "./picker.mjs" */
/** @import { StepView } from "./state.d.ts" */

const h = React.createElement;
const STEP = { value: "step", label: "Lesson" };
const SHOWS = [
  { value: "chart", label: "Chart" },
  { value: "both", label: "Both" },
  { value: "diagram", label: "Diagram" },
];

/**
 * Draws the bar of a run.
 * @param {PickerProps} props
 */
export function RunBar(props) {
  const { show, sliders } = props.picks;
  const presentation = useValue(["live", "presentation"]);
  const isInLesson = useValue(["lesson", "id"]) !== undefined;
  const options = isInLesson ? [STEP, ...SHOWS] : SHOWS;
  return h(
    Bar,
    { title: presentation?.model, subtitle: presentation?.preset, sliders },
    h(Segmented, { label: "Show", path: ["present", "show"], options, fallback: show }),
    !isFramed() && h(Picker, props),
  );
}

/**
 * Draws the bar of a lesson's step. It offers the whole run only once that gives no answer away.
 * @param {{step?: StepView}} props
 */
export function StepBar({ step }) {
  const options = [STEP, ...SHOWS];
  return h(
    Bar,
    { title: step?.lessonTitle, sliders: [] },
    step?.isPending === false &&
      h(Segmented, { label: "Show", path: ["present", "show"], options }),
  );
}

/**
 * Draws a heading, the children, and the buttons that every stage has. In a course page, it has
 * none of the teacher's buttons.
 * @param {React.PropsWithChildren<{title?: string, subtitle?: string | null, sliders: string[]}>} props
 */
function Bar({ title = "epidash", subtitle, sliders, children }) {
  const isEmbedded = isFramed();
  return h(
    "div",
    { className: "stage-bar" },
    h("h1", null, title, " ", subtitle && h("span", null, subtitle)),
    children,
    !isEmbedded && h(Sharing, { sliders }),
    document.fullscreenEnabled && h(FullScreenButton),
    h(ThemeSwitch),
    isEmbedded ? h(DashboardLink) : h(ExitButton),
  );
}

/** The button that enters or leaves full screen. */
function FullScreenButton() {
  const props = { className: "full-screen", title: "Full screen (F)", onClick: toggleFullScreen };
  return h("button", props, "Full screen");
}

/** The button that leaves the presentation. */
function ExitButton() {
  return h("button", { title: "Back to the dashboard (Esc)", onClick: leavePresentation }, "Exit");
}

/** The link that opens an embed's values in a new tab. */
function DashboardLink() {
  const link = useValue(["live", "link"]);
  const page = useIsStepShown() ? "learn" : "";
  const href = link ? `${base()}${page}#${link}` : base();
  return h("a", { href, target: "_blank", rel: "noopener" }, "Open in epidash");
}
