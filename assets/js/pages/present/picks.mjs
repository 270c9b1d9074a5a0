// What the presentation shows, and the dialog in which the teacher picks it.

import { set, useValue } from "../../core/store.mjs";
import { Segmented, UnitSwitch } from "../../ui/controls.mjs";
import { Name } from "../../ui/readouts.mjs";
import { Select } from "../../ui/select.mjs";

const h = React.createElement;
const roomy = matchMedia("(min-width: 901px) and (min-height: 640px)");

function watchRoom(callback) {
  roomy.addEventListener("change", callback);
  return () => roomy.removeEventListener("change", callback);
}

// Picks that were all made for another model give way to the usual ones.
function among(picked, offered, usual) {
  const known = offered.filter((key) => picked?.includes(key));
  return known.length || picked?.length === 0
    ? known
    : offered.filter((key) => usual.includes(key));
}

export function usePicks() {
  const { presentation, cards = {} } = useValue(["live"]);
  const present = useValue(["present"]);
  const wantsDiagram = useValue(["view", "quantity"]) === "diagram";
  const hasRoom = React.useSyncExternalStore(watchRoom, () => roomy.matches);
  const offered = presentation?.sliders.map(({ key }) => key) ?? [];
  // Held, or a slider would vanish as it was dragged past its usual value.
  const usual = React.useMemo(() => presentation?.usualSliders ?? [], [offered.join()]);
  return {
    sliders: among(present.sliders, offered, usual),
    cards: among(present.cards, Object.keys(cards), presentation?.usualCards ?? []),
    show: present.show ?? (wantsDiagram ? "diagram" : hasRoom ? "both" : "chart"),
  };
}

function Checks({ legend, part, choices, picked, most }) {
  function check({ key, label }) {
    const checked = picked.includes(key);
    const onChange = () =>
      set(["present", part], checked ? picked.filter((each) => each !== key) : [...picked, key]);
    const disabled = !checked && picked.length >= most;
    return h(
      "label",
      { key },
      h("input", { type: "checkbox", checked, disabled, onChange }),
      label,
    );
  }
  return h("fieldset", null, h("legend", null, legend), choices.map(check));
}

export function Picker({ picks, quantities, maxPicks: most }) {
  const dialog = React.useRef();
  const [isOpen, setOpen] = React.useState(false);
  const { presentation, cards } = useValue(["live"]);
  React.useEffect(() => void (isOpen && dialog.current.showModal()), [isOpen]);
  const open = h(
    "button",
    { key: "open", disabled: !presentation, onClick: () => setOpen(true) },
    "Choose…",
  );
  if (!isOpen || !presentation) return [open];

  function sliders(legend) {
    const members = presentation.sliders.filter(({ group }) => group === legend);
    const choices = members.map(({ key, props: { label, symbol } }) => ({
      key,
      label: h(Name, { label, symbol }),
    }));
    return h(Checks, {
      key: legend,
      legend,
      part: "sliders",
      choices,
      picked: picks.sliders,
      most,
    });
  }
  const either = (label, key, no, yes) =>
    h(Segmented, {
      label,
      path: ["view", key],
      options: [
        { value: false, label: no },
        { value: true, label: yes },
      ],
    });
  const titles = Object.entries(cards).map(([key, { title }]) => ({ key, label: title }));
  function onClose() {
    setOpen(false);
    // Space should play, not open this again.
    document.getElementById("play").focus();
  }
  return [
    open,
    h(
      "dialog",
      { key: "dialog", ref: dialog, className: "picker", "aria-label": "What to show", onClose },
      h(
        "header",
        null,
        h("h2", null, "What to show"),
        h(
          "span",
          { className: "hint", role: "status" },
          `${picks.sliders.length} of at most ${most} sliders`,
        ),
        h("button", { onClick: () => set(["present"], {}) }, "Usual picks"),
        h("button", { className: "primary", onClick: () => dialog.current.close() }, "Done"),
      ),
      h(
        "div",
        { className: "chart-picks" },
        h(Select, {
          label: "Chart",
          path: ["view", "quantity"],
          options: quantities,
          fallback: quantities[0].value,
        }),
        either("Panels", "split", "One panel", "Two"),
        either("Scale", "log", "Linear", "Log"),
        h(UnitSwitch),
      ),
      [...new Set(presentation.sliders.map(({ group }) => group))].map(sliders),
      h(Checks, {
        legend: "Indicators",
        part: "cards",
        choices: titles,
        picked: picks.cards,
        most,
      }),
    ),
  ];
}
