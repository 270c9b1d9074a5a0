// The bar above the draft: where to start from, Tables or Text, Undo, Save and "Use this model".

import { get, useValue } from "../../core/store.mjs";
import { CloseMenu, Menu } from "../../ui/menu.mjs";
import { Unstored } from "../../ui/unstored.mjs";
import { redo, undo } from "./history.mjs";
import { openBlank, openFile, openScenario } from "./opening.mjs";
import { PasteButton } from "./paste.mjs";
import { saveDraft, showAs } from "./requests.mjs";
import { attachDraft, putDraftToUse } from "./workspace.mjs";

/** @typedef {{value: string, label: string, group?: string}} ModelOption A built-in model. */

const h = React.createElement;
const DRAFT_UNSTORED = "A reload will lose this draft. Click “Save” to keep it as a file.";

/**
 * The items of "Start from…". On a select, the arrow keys would replace the draft at every step.
 * @param {{models: ModelOption[], pickFile: () => void}} props
 */
function StartItems({ models, pickFile }) {
  const closeMenu = React.useContext(CloseMenu);
  /**
   * @param {string} label
   * @param {() => void} action
   */
  function item(label, action) {
    function onClick() {
      closeMenu();
      action();
    }
    return h("button", { key: label, onClick }, label);
  }
  const builtIn = models.flatMap(({ value, label, group }, index) => [
    group !== models[index - 1]?.group && h("p", { key: `group ${group}` }, group),
    item(label, () => openScenario({ model: value })),
  ]);
  return [
    item("A blank model", openBlank),
    item("A model file (.toml)…", pickFile),
    item("The model in use, with its present values", () => openScenario(get(["scenario"]))),
    ...builtIn,
  ];
}

/**
 * The switch between Tables and Text.
 * @param {{hasDraft: boolean}} props
 */
function FormSwitch({ hasDraft }) {
  const shown = useValue(["draft", "tables"]) || !hasDraft ? "tables" : "text";
  /**
   * @param {"tables" | "text"} form
   * @param {string} label
   */
  function button(form, label) {
    const onClick = () => showAs(form);
    return h("button", { "aria-pressed": form === shown, disabled: !hasDraft, onClick }, label);
  }
  return h(
    "div",
    { className: "segmented", role: "group", "aria-label": "Edit as" },
    button("tables", "Tables"),
    button("text", "Text"),
  );
}

/**
 * The bar. For as long as it is drawn, the draft is part of the workspace.
 * @param {{models: ModelOption[], maxBytes: number}} props
 */
export function DraftBar({ models, maxBytes }) {
  React.useEffect(attachDraft, []);
  /** @type {React.RefObject<HTMLInputElement>} */
  const fileInput = React.useRef(null);
  const hasDraft = useValue(["draft", "source"]) !== undefined;
  const canUndo = Boolean(useValue(["draftsBefore"])?.length);
  const canRedo = Boolean(useValue(["draftsAfter"])?.length);
  const pickFile = () => fileInput.current?.click();
  /** @param {React.ChangeEvent<HTMLInputElement>} event */
  function onFileChosen({ target }) {
    const file = target.files?.[0];
    if (file) openFile(file, maxBytes);
    // So that the same file can be chosen again.
    target.value = "";
  }
  return h(
    "div",
    { className: "draft-bar" },
    h(Menu, { label: "Start from…" }, h(StartItems, { models, pickFile })),
    h(PasteButton),
    h("input", {
      ref: fileInput,
      id: "model-file",
      type: "file",
      accept: ".toml,.txt",
      hidden: true,
      onChange: onFileChosen,
    }),
    h(FormSwitch, { hasDraft }),
    h("button", { disabled: !canUndo, onClick: undo }, "Undo"),
    h("button", { disabled: !canRedo, onClick: redo }, "Redo"),
    h("button", { disabled: !hasDraft, onClick: saveDraft }, "Save"),
    h(
      "button",
      { className: "primary", disabled: !hasDraft, onClick: putDraftToUse },
      "Use this model",
    ),
    h(Unstored, { name: "draft" }, DRAFT_UNSTORED),
    h(Unstored, { name: "pasted" }, "A reload will lose the equations that you pasted."),
  );
}
