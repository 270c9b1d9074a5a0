// The Build page around its tables: the bar, the text, the remarks and the preview.

import { Diagram } from "../../charts/diagram.mjs";
import { get, notify, useValue } from "../../core/store.mjs";
import { Formula } from "../../ui/formula.mjs";
import { CloseMenu, Menu } from "../../ui/menu.mjs";
import * as draft from "./draft.mjs";
import { Paste } from "./paste.mjs";
import { Tables, cellId, replaceCell } from "./tables.mjs";

const h = React.createElement; // The widest diagram that is shrunk to fit, as a share of the window's width.
const MOST_SHRUNK = 0.9;

function openFile(file, mostBytes) {
  const reader = new FileReader();
  reader.onload = () => draft.start("file", { file: reader.result.split(",")[1] ?? "" });
  reader.onerror = () => notify(`${file.name} could not be read.`, "error");
  // One byte over the limit is enough for the server to refuse it in its own words.
  reader.readAsDataURL(file.slice(0, mostBytes + 1));
}

// A menu, because the arrow keys on a select would replace the draft at every step.
function Starts({ models, pickFile }) {
  const close = React.useContext(CloseMenu);
  const item = (label, action) =>
    h("button", { key: label, onClick: () => (close(), action()) }, label);
  return [
    item("A blank model", () => draft.start("blank", {})),
    item("A model file (.toml)…", pickFile),
    item("The model in use, with its present values", () =>
      draft.start("scenario", { scenario: get(["scenario"]) }),
    ),
    ...models.flatMap(({ value, label, group }, index) => [
      group !== models[index - 1]?.group && h("p", { key: `group ${group}` }, group),
      item(label, () => draft.start("scenario", { scenario: { model: value } })),
    ]),
  ];
}

export function DraftBar({ models, mostBytes }) {
  React.useEffect(draft.attach, []);
  const input = React.useRef();
  const hasDraft = useValue(["draft", "source"]) !== undefined;
  const form = useValue(["draft", "tables"]) || !hasDraft ? "tables" : "text";
  const [before, after] = [useValue(["draftsBefore"]), useValue(["draftsAfter"])];
  const formButton = (key, text) =>
    h(
      "button",
      { "aria-pressed": form === key, disabled: !hasDraft, onClick: () => draft.showAs(key) },
      text,
    );
  function onChange({ target }) {
    if (target.files[0]) openFile(target.files[0], mostBytes);
    target.value = "";
  }
  return h(
    "div",
    { className: "draft-bar" },
    h(Menu, { label: "Start from…" }, h(Starts, { models, pickFile: () => input.current.click() })),
    h(Paste),
    h("input", {
      ref: input,
      id: "model-file",
      type: "file",
      accept: ".toml,.txt",
      hidden: true,
      onChange,
    }),
    h(
      "div",
      { className: "segmented", role: "group", "aria-label": "Edit as" },
      formButton("tables", "Tables"),
      formButton("text", "Text"),
    ),
    h("button", { disabled: !before?.length, onClick: draft.undo }, "Undo"),
    h("button", { disabled: !after?.length, onClick: draft.redo }, "Redo"),
    h("button", { disabled: !hasDraft, onClick: draft.save }, "Save"),
    h(
      "button",
      { className: "primary", disabled: !hasDraft, onClick: draft.use },
      "Use this model",
    ),
  );
}

function Text({ source }) {
  const remarks = useValue(["live", "remarks"]) ?? [];
  const levels = new Map(remarks.map(({ line, level }) => [line, level]).reverse());
  const gutter = React.useRef();
  const numbers = source
    .split("\n")
    .map((_, index) => h("div", { key: index, className: levels.get(index + 1) }, index + 1));
  return h(
    "div",
    { className: "source-text" },
    h("div", { ref: gutter, className: "gutter", "aria-hidden": true }, numbers),
    h("textarea", {
      ...{
        id: "model-text",
        value: source,
        wrap: "off",
        spellCheck: false,
        autoCapitalize: "off",
        "aria-label": "Model file",
      },
      onChange: ({ target }) => draft.edit({ source: target.value }, "text"),
      onScroll: ({ target }) => (gutter.current.scrollTop = target.scrollTop),
    }),
  );
}

export function Draft() {
  const { source, tables } = useValue(["draft"]) ?? {};
  if (source === undefined || draft.isOutdated(tables)) return h("div", { className: "tables" });
  return tables ? h(Tables, { tables }) : h(Text, { source });
}

async function show({ cell, line }) {
  if (cell) return document.getElementById(cellId(cell))?.focus();
  if (get(["draft", "tables"]))
    await draft.showAs("text").then(() => new Promise(requestAnimationFrame));
  const box = document.getElementById("model-text");
  if (!box) return;
  const lines = box.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  box.focus();
  box.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  box.scrollTop = line * parseFloat(getComputedStyle(box).lineHeight) - box.clientHeight / 2;
}

export function Remarks() {
  const remarks = useValue(["live", "remarks"]);
  const lost = useValue(["problems", "server"]);
  const list = React.useRef();
  // As the list grows it must not cover the box that is being typed in.
  React.useEffect(() => {
    if (document.activeElement.closest(".tables"))
      document.activeElement.scrollIntoView({ block: "nearest" });
  }, [remarks]);
  // The button is about to go, and the keyboard's place must not go with it.
  function repair(chosen, { cell }) {
    list.current.focus();
    if (chosen.writes === undefined) draft.repair(chosen);
    else replaceCell(cell, chosen.writes);
  }
  const item = (remark, index) =>
    h(
      "li",
      { key: index, className: remark.level },
      h("b", null, remark.level === "error" ? "Error" : "Warning"),
      h(
        "div",
        null,
        (remark.cell || remark.line) &&
          h("button", { className: "link", onClick: () => show(remark) }, remark.place ?? "Show"),
        h("span", { id: `remark-${index}` }, remark.message),
        remark.repairs.map((each) =>
          h(
            "button",
            { key: each.label, className: "repair", onClick: () => repair(each, remark) },
            each.label,
          ),
        ),
      ),
    );
  const shown = lost ? [{ level: "error", message: lost, repairs: [] }] : remarks;
  const fine = shown && h("p", null, "The model runs, with no errors or warnings.");
  return h(
    "div",
    {
      ref: list,
      className: "remarks",
      role: "status",
      "aria-label": "Errors and warnings",
      tabIndex: -1,
    },
    shown?.length ? h("ul", null, shown.map(item)) : fine,
  );
}

export function DraftPreview({ children }) {
  const { remarks, good, isModel, diagram, r0 } = useValue(["live"]);
  const isStale = remarks && !good;
  const look = [
    "preview",
    isStale && "stale-run",
    isStale && !isModel && "stale-structure",
    !diagram && "no-structure",
    !r0 && "no-run",
  ];
  const words = !diagram
    ? "The diagram, equations and curves appear once the errors are mended."
    : r0 && "What is dimmed is the last version that worked.";
  return h(
    "div",
    {
      className: look.filter(Boolean).join(" "),
      tabIndex: 0,
      role: "region",
      "aria-label": "Preview",
    },
    isStale && words && h("p", { className: "stale-note" }, words),
    children,
  );
}

// Here the whole shape matters more than the small print, so a wide diagram shrinks to fit.
export function DraftDiagram() {
  const diagram = useValue(["live", "diagram"]);
  const shrinks = diagram && innerWidth > 900 && diagram.wide.width < MOST_SHRUNK * innerWidth;
  const style = shrinks
    ? { aspectRatio: `${Math.max(diagram.wide.width, 560)} / ${diagram.wide.height + 20}` }
    : undefined;
  return h(
    "section",
    { className: shrinks ? "panel structure shrunk" : "panel structure", style },
    h(Diagram, { diagram: shrinks ? { ...diagram, tall: diagram.wide } : diagram }),
  );
}

export function DraftEquations() {
  const source = useValue(["live", "equations"]);
  if (source === "")
    return h(
      "p",
      { className: "hint" },
      "This model is too large to typeset here. Analyse has its LaTeX.",
    );
  return source ? h(Formula, { source }) : null;
}
