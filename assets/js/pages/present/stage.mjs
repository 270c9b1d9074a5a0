// The presentation view: the ways in and out, its keys, and its stage.

import { Diagram } from "../../charts/diagram.mjs";
import { goTo, shareLink } from "../../core/address.mjs";
import { base } from "../../core/base.mjs";
import { get, notify, set, useValue, watch } from "../../core/store.mjs";
import { formatCount, formatShare, nearestIndex } from "../../lib/numbers.mjs";
import { CopyLink, QrCode } from "../../shell/share.mjs";
import { ThemeSwitch } from "../../shell/theme.mjs";
import { SLIDER_KINDS } from "../../sidebar/slider-kinds.mjs";
import { Segmented } from "../../ui/controls.mjs";
import { CopyBox } from "../../ui/copy-box.mjs";
import { CloseMenu, Menu } from "../../ui/menu.mjs";
import { Problem } from "../../ui/messages.mjs";
import { Warnings } from "../../ui/warnings.mjs";
import { Picker, usePicks } from "./picks.mjs";
import { Legend, Reveal, Transport, isReached, show, step, toggle } from "./player.mjs";

const h = React.createElement;
const isEmbedded = window.self !== window.top;
const isPresenting = () => get(["page"]) === "present";
// In rem: a slider, a row of cards, and the column that may hold both.
const [SLIDER_HEIGHT, CARD_HEIGHT, COLUMN_HEIGHT] = [4.3, 5.8, 31];
const OVERLAYS = "dialog[open], .menu-items";
const SHOWS = ["Chart", "Both", "Diagram"].map((label) => ({ label, value: label.toLowerCase() }));

let cameFrom = "explore";

function leave() {
  if (document.fullscreenElement) document.exitFullscreen();
  goTo(cameFrom);
  if (get(["present", "day"]) !== undefined) set(["present", "day"], undefined);
}

function toggleFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else if (document.fullscreenEnabled)
    document.documentElement
      .requestFullscreen()
      .catch(() => notify("The browser refused full screen."));
}

function stageAction({ key, shiftKey, repeat, target }) {
  const frames = shiftKey ? 10 : 1;
  const moves = {
    ArrowLeft: () => step(-frames),
    ArrowRight: () => step(frames),
    Home: () => show(0),
    End: () => show(undefined),
  };
  if (key in moves) return !target.matches("[type=range]") && moves[key];
  if (repeat) return undefined;
  if (key === " ") return !target.matches("button") && toggle;
  if (key === "Escape") return !isEmbedded && leave;
  return key.toLowerCase() === "f" && toggleFullScreen;
}

// While the run is partly hidden, a card tells only what has happened so far.
function Card({ name }) {
  const { cards, presentation } = useValue(["live"]);
  const day = useValue(["day"]);
  if (!presentation) return null;
  const { days, totals, milestones, inShares } = presentation.playback;
  let { title, value, detail } = cards[name];
  if (day < days.at(-1)) {
    const isAhead =
      ["peak", "end"].includes(name) &&
      !isReached(
        milestones.find(({ key }) => key === name),
        day,
      );
    const total = totals[name]?.[nearestIndex(days, day)];
    if (isAhead) [value, detail] = ["?", "not yet"];
    const count = (people) => (people < 100 ? String(people) : formatCount(people, true));
    if (total !== undefined) [value, detail] = [(inShares ? formatShare : count)(total), "so far"];
  }
  const line = (part, text) => h("div", { className: `card-${part}`, title: text }, text);
  // The value shrinks to fit its card. The thin letters of "million" count for less.
  const style = { "--letters": value.length - (value.endsWith("illion") ? 2 : 0) };
  return h(
    "div",
    { id: `indicator-${name}`, className: "card", style },
    line("title", title),
    line("value", value),
    line("detail", detail),
  );
}

function EmbedCode() {
  const [code, setCode] = React.useState();
  const close = React.useContext(CloseMenu);
  async function onClick() {
    const link = await shareLink();
    if (!link) return;
    const frame = `<iframe src="${link}" title="Epidemic model" width="800" height="500" style="max-width: 100%; border: 0" allow="fullscreen" loading="lazy"></iframe>`;
    try {
      await navigator.clipboard.writeText(frame);
      notify("Embed code copied. Paste it into the HTML of your course page.");
      close();
    } catch {
      // The clipboard API is missing on a plain-HTTP classroom server.
      setCode(frame);
    }
  }
  return code
    ? h(CopyBox, { text: code, label: "Embed code" })
    : h("button", { onClick }, "Copy embed code");
}

function Bar({ picks, ...picker }) {
  const { presentation, link } = useValue(["live"]);
  // The day joins the workspace only when it is shared, since every change there is a request.
  function keepView() {
    if (!presentation) return;
    if (get(["playing"])) step(0);
    set(["present"], { ...get(["present"]), sliders: picks.sliders, day: get(["day"]) });
  }
  const shared = (...children) =>
    h("div", { className: "sharing", onClickCapture: keepView }, ...children);
  const exit = isEmbedded
    ? h(
        "a",
        { href: `${base()}${link ? `#${link}` : ""}`, target: "_blank", rel: "noopener" },
        "Open in epidash",
      )
    : h("button", { title: "Back to the dashboard (Esc)", onClick: leave }, "Exit");
  return h(
    "div",
    { className: "stage-bar" },
    h(
      "h1",
      null,
      presentation?.model ?? "epidash",
      presentation?.preset && h("span", null, ` · ${presentation.preset}`),
    ),
    h(Segmented, {
      label: "Show",
      path: ["present", "show"],
      options: SHOWS,
      fallback: picks.show,
    }),
    !isEmbedded && h(Picker, { picks, ...picker }),
    !isEmbedded && shared(h(QrCode), h(Menu, { label: "Share" }, h(CopyLink), h(EmbedCode))),
    document.fullscreenEnabled &&
      h(
        "button",
        { className: "full-screen", title: "Full screen (F)", onClick: toggleFullScreen },
        "Full screen",
      ),
    h(ThemeSwitch),
    exit,
  );
}

const focusPlay = () => document.getElementById("play")?.focus({ preventScroll: true });

// After a button is clicked with the mouse, Space should play rather than press it again.
function handBackFocus({ detail, target }) {
  if (detail && target.closest("button, dialog"))
    setTimeout(() => document.querySelector(OVERLAYS) || focusPlay());
}

export function Presentation({ children: chart, ...picker }) {
  const picks = usePicks();
  const hasDiagram = picks.show !== "chart";
  const offered = useValue(["live", "presentation", "sliders"]) ?? [];
  const linkedDay = useValue(["present", "day"]);
  React.useEffect(() => show(linkedDay), [linkedDay]);
  React.useEffect(() => {
    // The button that led here is hidden now. An embed must not take the focus from its host.
    if (!isEmbedded) focusPlay();
    return () => show(undefined);
  }, []);
  const slider = ({ key, kind, props }) =>
    picks.sliders.includes(key) && h(SLIDER_KINDS[kind], { key, ...props });
  // Beside the sliders, the cards leave the chart and the diagram more height.
  const column =
    picks.sliders.length * SLIDER_HEIGHT + Math.ceil(picks.cards.length / 2) * CARD_HEIGHT;
  const looks = {
    "cards-aside": picks.show === "both" && column <= COLUMN_HEIGHT,
    "diagram-alone": picks.show === "diagram",
    "no-sliders": !picks.sliders.length && picks.show !== "diagram",
    crowded: picks.sliders.length > 6,
  };
  return h(
    "div",
    {
      className: ["stage", ...Object.keys(looks).filter((name) => looks[name])].join(" "),
      onClick: handBackFocus,
    },
    h(Bar, { picks, ...picker }),
    h(
      "div",
      { className: "stage-cards" },
      picks.cards.map((name) => h(Card, { key: name, name })),
    ),
    h(
      "div",
      { className: "stage-views", "data-show": picks.show },
      h(Warnings),
      h(Legend),
      h("div", { className: "plot" }, chart, h(Reveal), h(Problem)),
      hasDiagram && h(Diagram, { id: "diagram", scrubber: false, fit: true }),
    ),
    h(Transport, { hasDiagram }),
    h("div", { className: "stage-sliders" }, offered.map(slider)),
  );
}

export const PresentButton = () =>
  h(
    "button",
    {
      title: "Large type for a projector (P)",
      "aria-keyshortcuts": "P",
      onClick: () => goTo("present"),
    },
    "Present",
  );

/** Starts to listen for the presentation's keys, and to note the page to go back to. */
export function startStage() {
  watch(
    () => [get(["page"])],
    () => isPresenting() || (cameFrom = get(["page"])),
  );

  // Captured, so that the Esc which closes a menu is seen while the menu is still open.
  addEventListener(
    "keydown",
    (event) => {
      const { key, target, ctrlKey, metaKey, altKey, shiftKey } = event;
      if (!key || !get(["page"]) || ctrlKey || metaKey || altKey || !(target instanceof Element))
        return;
      const isTyping =
        target.isContentEditable ||
        target.matches("textarea, select, input:not([type=range], [type=checkbox], [type=radio])");
      if (isTyping || document.querySelector(OVERLAYS)) return;
      const action = isPresenting()
        ? stageAction(event)
        : key.toLowerCase() === "p" && !shiftKey && (() => goTo("present"));
      if (!action) return;
      event.preventDefault();
      action();
    },
    true,
  );
}
