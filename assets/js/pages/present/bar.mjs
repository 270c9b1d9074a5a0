// The bar at the top of the presentation: its heading and its buttons.

import { base } from "../../core/base.mjs";
import { useValue } from "../../core/store.mjs";
import { isFramed } from "../../lib/frame.mjs";
import { ThemeSwitch } from "../../shell/theme.mjs";
import { Segmented } from "../../ui/controls.mjs";
import { leavePresentation, toggleFullScreen } from "./navigation.mjs";
import { Picker } from "./picker.mjs";
import { Sharing } from "./sharing.mjs";

/** @import { PickerProps } from "./picker.mjs" */

const h = React.createElement;
const SHOWS = [
  { value: "chart", label: "Chart" },
  { value: "both", label: "Both" },
  { value: "diagram", label: "Diagram" },
];

/**
 * Draws the bar. In a course page, it has none of the teacher's buttons.
 * @param {PickerProps} props
 */
export function StageBar(props) {
  const { show, sliders } = props.picks;
  const isEmbedded = isFramed();
  return h(
    "div",
    { className: "stage-bar" },
    h(Heading),
    h(Segmented, { label: "Show", path: ["present", "show"], options: SHOWS, fallback: show }),
    !isEmbedded && h(Picker, props),
    !isEmbedded && h(Sharing, { sliders }),
    document.fullscreenEnabled && h(FullScreenButton),
    h(ThemeSwitch),
    isEmbedded ? h(DashboardLink) : h(ExitButton),
  );
}

/** Names the model and the preset. */
function Heading() {
  const presentation = useValue(["live", "presentation"]);
  const preset = presentation?.preset && h("span", null, ` · ${presentation.preset}`);
  return h("h1", null, presentation?.model ?? "epidash", preset);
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
  const href = link ? `${base()}#${link}` : base();
  return h("a", { href, target: "_blank", rel: "noopener" }, "Open in epidash");
}
