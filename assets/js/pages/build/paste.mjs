// Equations on the Build page: the dialog that takes pasted ones, and the flows read from them.

import { post } from "../../core/server.mjs";
import { set, useValue } from "../../core/store.mjs";
import { Sheet } from "../../ui/sheet.mjs";
import * as draft from "./draft.mjs";
import { TIME_UNITS } from "./tables.mjs";

const h = React.createElement;
const PAUSE_MS = 250;
const EXAMPLE = [
  "dS/dt = -βSI/N",
  "dI/dt = βSI/N - γI",
  "dR/dt = γI",
  "",
  "β = 0.3, γ = 1/7",
  "N = 100000, I(0) = 10",
].join("\n");

/** Flows as a list to read, not to edit. */
function FlowList({ flows }) {
  const item = ({ from, to, rate, kind }, index) =>
    h(
      "li",
      { key: index },
      h("span", null, `${from} → ${to}`),
      h("span", null, h("code", null, rate), kind && h("b", null, kind)),
    );
  return h("ul", { className: "flow-list", "aria-label": "Flows understood" }, flows.map(item));
}

/** What the server read in the pasted text. */
function Understood({ compartments, infected, flows, values, unvalued, warnings }) {
  const entry = (title, content, className) =>
    content && h("div", { className }, h("dt", null, title), h("dd", null, content));
  const paragraphs = warnings.map((text, index) => h("p", { key: index }, text));
  const codes = values.map((text) => h("code", { key: text }, text));
  const later = `${unvalued.join(", ")}. Add the values here, or in the tables afterwards.`;
  return h(
    "dl",
    null,
    entry("To check", warnings.length > 0 && paragraphs, "warning"),
    entry("Still without a value", unvalued.length > 0 && later, "warning"),
    entry("Compartments", compartments.join(", ")),
    entry("Infected", infected.join(", ")),
    entry("Flows", flows.length > 0 && h(FlowList, { flows })),
    entry("Values", values.length > 0 && codes, "values"),
  );
}

/** The server's reading of a request, with the `request` that it answers. */
function useReading(request) {
  const [reading, setReading] = React.useState();
  React.useEffect(() => {
    if (!request.text.trim()) return setReading(undefined);
    let isWanted = true;
    const timer = setTimeout(async () => {
      const reply = await post("editor/paste", request);
      if (isWanted) setReading({ problems: [reply.problem], ...reply, request });
    }, PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [request]);
  return reading;
}

const NOTHING_PASTED = { text: "", time_unit: "day" };

/** The dialog's content. Its text is kept, so that closing the dialog loses nothing. */
function PasteForm() {
  const request = useValue(["pasted"]) ?? NOTHING_PASTED;
  const reading = useReading(request);
  const box = React.useRef();
  // After the dialog has opened, which moves the focus to its first button.
  React.useEffect(() => void setTimeout(() => box.current?.focus()), []);
  const change = (key) => (event) => set(["pasted"], { ...request, [key]: event.target.value });
  function create() {
    box.current.closest("dialog").close();
    draft.open(reading);
  }
  const input = h("textarea", {
    ...{ ref: box, value: request.text, onChange: change("text"), placeholder: EXAMPLE },
    ...{ "aria-label": "Equations and values", spellCheck: false, autoCapitalize: "off" },
  });
  const units = TIME_UNITS.map((unit) => h("option", { key: unit }, unit));
  const unit = h("select", { value: request.time_unit, onChange: change("time_unit") }, units);
  const problem = (text, index) => h("p", { key: index, className: "error" }, text);
  const isReady = reading?.request === request && reading.source !== undefined;
  return h(
    "div",
    { className: "paste" },
    h("p", { className: "hint" }, "One equation a line, as plain text or LaTeX, and any values."),
    input,
    h(
      "div",
      { className: "reading", role: "status", tabIndex: 0, "aria-label": "What was understood" },
      !reading && h("p", { className: "hint" }, "The flows that are understood appear here."),
      reading?.problems.map(problem),
      reading?.understood && h(Understood, reading.understood),
    ),
    h(
      "div",
      { className: "actions" },
      h("label", null, "Rates are per ", unit),
      h("button", { className: "primary", disabled: !isReady, onClick: create }, "Create model"),
    ),
  );
}

/** The button in the bar, and its dialog. */
export function Paste() {
  const [isOpen, setOpen] = React.useState(false);
  const sheet = { title: "Paste equations", onClose: () => setOpen(false) };
  return h(
    React.Fragment,
    null,
    h("button", { onClick: () => setOpen(true) }, "Paste equations…"),
    isOpen && h(Sheet, sheet, h(PasteForm)),
  );
}

/** In the preview of a draft that is written as equations. */
export function DraftFlows() {
  const flows = useValue(["live", "flows"]);
  if (!flows) return null;
  const convert = () => draft.repair({ label: "Edit as flows", action: "as flows" });
  return h(
    "section",
    { className: "panel paired" },
    h("h2", null, "Flows understood"),
    h(FlowList, { flows }),
    h("button", { className: "link", onClick: convert }, "Edit as flows"),
  );
}
