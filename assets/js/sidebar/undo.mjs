// Undo and Redo, for the scenario and the pinned runs.

import { currentGesture } from "../core/address.mjs";
import { get, merge, watch, watchWorkspace } from "../core/store.mjs";
import { undoKey } from "../lib/events.mjs";
import { UndoHistory } from "./undo-history.mjs";

/** @import { Workspace } from "../core/workspace.d.ts" */
/** @typedef {Pick<Workspace, "scenario" | "held" | "pins" | "observed">} Snapshot */

const h = React.createElement;
/** @type {UndoHistory<Snapshot>} */
const steps = new UndoHistory();

/**
 * The Undo button, and Redo once there is something to redo. They follow the state only while they
 * are on the page. All that was done on a page without them, such as Fit, is then one step.
 */
export function Undo() {
  const [, redraw] = React.useReducer((count) => count + 1, 0);
  React.useEffect(() => follow(redraw), []);
  const look = { className: "link" };
  return h(
    React.Fragment,
    null,
    steps.canRedo && h("button", { ...look, onClick: () => restore(steps.redo()) }, "Redo"),
    h(
      "button",
      { ...look, disabled: !steps.canUndo, onClick: () => restore(steps.undo()) },
      "Undo",
    ),
  );
}

/**
 * Records each change, and listens for the keyboard's shortcuts.
 * @param {() => void} onChange
 * @returns {() => void} Stops both.
 */
function follow(onChange) {
  function record() {
    steps.record(snapshot(), currentGesture());
    onChange();
  }
  record();
  const unwatchEdits = watchWorkspace(record);
  const unwatchEchoes = watch(
    () => [get(["echoes"])],
    () => steps.amend(snapshot()),
  );
  addEventListener("keydown", onShortcut);
  return () => {
    unwatchEdits();
    unwatchEchoes();
    removeEventListener("keydown", onShortcut);
  };
}

/** @param {KeyboardEvent} event */
function onShortcut(event) {
  const [target, asked] = [event.target, undoKey(event)];
  // A box for words has an undo of its own. A number field passes the keys on.
  const isTyping =
    target instanceof Element && target.matches("textarea, input:not([type=range], .field *)");
  if (isTyping || !asked) return;
  event.preventDefault();
  restore(asked === "redo" ? steps.redo() : steps.undo());
}

/** @returns {Snapshot} */
function snapshot() {
  return {
    scenario: get(["scenario"]),
    held: get(["held"]),
    pins: get(["pins"]),
    observed: get(["observed"]),
  };
}

/** @param {Snapshot | undefined} earlier */
function restore(earlier) {
  if (earlier) merge({ ...earlier, notices: [], resets: Date.now() });
}
