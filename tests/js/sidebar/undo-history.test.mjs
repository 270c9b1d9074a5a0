import assert from "node:assert/strict";
import { test } from "node:test";

import { UndoHistory } from "../../../assets/js/sidebar/undo-history.mjs";

function historyOf(...changes) {
  const history = new UndoHistory();
  for (const [value, gesture] of changes) history.record({ value }, gesture);
  return history;
}

test("a drag is one step", () => {
  const history = historyOf([0, "open"], [1, "drag"], [2, "drag"], [3, "click"]);
  assert.deepEqual([history.undo(), history.undo()], [{ value: 2 }, { value: 0 }]);
  assert.equal(history.undo(), undefined);
});

test("a gesture that changes nothing is no step", () => {
  assert.equal(historyOf([0, "open"], [0, "click"]).canUndo, false);
});

test("an undone step can be redone, until something else is done", () => {
  const history = historyOf([0, "open"], [1, "drag"]);
  history.record(history.undo(), "undo");
  assert.deepEqual(history.redo(), { value: 1 });
  history.undo();
  history.record({ value: 5 }, "drag");
  assert.equal(history.canRedo, false);
  assert.deepEqual(history.undo(), { value: 0 });
});

test("the server's correction belongs to the step that caused it", () => {
  const history = historyOf([0, "open"], [1, "drag"]);
  history.amend({ value: 1.5 });
  history.record({ value: 2 }, "click");
  assert.deepEqual([history.undo(), history.undo()], [{ value: 1.5 }, { value: 0 }]);
});
