// The controls that play a run: the Play button alone, or a whole row with a slider for the day.

import { useValue } from "../core/store.mjs";
import { dateOfDay } from "../lib/dates.mjs";
import { withCommas } from "../lib/numbers.mjs";
import { Segmented } from "../ui/controls.mjs";
import { showDay, startClock, stopOf, togglePlaying } from "./player.mjs";

const h = React.createElement;
const PLAY_ID = "play";
const DAYS_UNTIL_LOADED = [0, 1];
const SPEEDS = [
  { value: 0.5, label: "½×" },
  { value: 1, label: "1×" },
  { value: 2, label: "2×" },
  { value: 4, label: "4×" },
];

/** Gives the Play button the focus, so that Space plays. */
export function focusPlayButton() {
  document.getElementById(PLAY_ID)?.focus({ preventScroll: true });
}

/** Plays and pauses, and runs the clock. When it leaves the page, the whole run shows again. */
export function PlayButton() {
  const isPlaying = useValue(["playing"]);
  React.useEffect(() => (isPlaying ? startClock() : undefined), [isPlaying]);
  React.useEffect(() => () => showDay(undefined), []);
  return h("button", {
    id: PLAY_ID,
    className: isPlaying ? "primary pause" : "primary play",
    "aria-label": isPlaying ? "Pause" : "Play",
    title: isPlaying ? "Pause (Space)" : "Play (Space)",
    onClick: togglePlaying,
  });
}

/**
 * The Play button, the day shown and its slider, the speed, and a button that shows the whole run.
 * @param {object} props
 * @param {string} [props.wholeRunNote] Small print to show under "All days".
 * @param {string} [props.showAllTip] The last button's tooltip, for a page that gives it a key.
 */
export function PlayerControls({ wholeRunNote, showAllTip = "Show the whole run" }) {
  const days = useValue(["live", "playback", "days"]) ?? DAYS_UNTIL_LOADED;
  const day = useValue(["day"]);
  const startDate = useValue(["scenario", "start_date"]);
  const isWhole = day === undefined;
  const stop = stopOf(days, day);
  const lastStop = days.length - 1;
  const title = isWhole ? "All days" : `Day ${withCommas(days[stop])}`;
  const note = isWhole ? wholeRunNote : startDate && dateOfDay(startDate, days[stop]);

  /** @param {React.ChangeEvent<HTMLInputElement>} event */
  const onChange = ({ target }) => showDay(days[target.valueAsNumber]);
  const slider = h("input", {
    type: "range",
    min: 0,
    max: lastStop,
    value: stop,
    style: { "--filled": stop / lastStop },
    "aria-label": "Day shown",
    "aria-valuetext": title,
    onChange,
  });
  const showAll = { disabled: isWhole, title: showAllTip, onClick: () => showDay(undefined) };
  return h(
    "div",
    { className: isWhole ? "transport field at-rest" : "transport field" },
    h(PlayButton),
    h(
      "div",
      { className: "today" },
      h("b", { id: "today" }, title),
      note && h("small", null, note),
    ),
    slider,
    h(Segmented, { label: "Speed", path: ["speed"], options: SPEEDS, fallback: 1 }),
    h("button", showAll, "Show all"),
  );
}
