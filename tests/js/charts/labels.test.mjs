import assert from "node:assert/strict";
import { test } from "node:test";

import { movesApart } from "../../../assets/js/charts/label-geometry.mjs";
import { wrapped } from "../../../assets/js/charts/legend-names.mjs";

const BOUNDS = { left: 0, top: 0, width: 400, height: 100 };
const LOW = { left: 300, top: 80, width: 100, height: 18 };

test("labels in one place are stacked inside the chart, until there is no room", () => {
  const moves = movesApart(Array(6).fill(LOW), BOUNDS);
  assert.deepEqual(
    moves.map((move) => move?.down),
    [0, -20, -40, -60, -80, undefined],
  );
});

test("a level's label slides along its line", () => {
  const [move] = movesApart([{ ...LOW, namesLevel: true }], BOUNDS, [LOW]);
  assert.deepEqual(move, { across: -124, down: 0 });
});

test("a label that would be cut off moves into the chart", () => {
  assert.deepEqual(movesApart([{ ...LOW, left: 350 }], BOUNDS), [{ across: -50, down: 0 }]);
  const besideHandle = { ...LOW, left: 350, indent: 10 };
  assert.deepEqual(movesApart([besideHandle], BOUNDS), [{ across: -120, down: 0 }]);
});

test("a long name breaks between words, or else between whole letters", () => {
  assert.equal(wrapped("Safe burials (F)", 12), "Safe burials <br>(F)");
  assert.equal(wrapped("a&amp;b&amp;c", 2), "a&amp;<br>b&amp;<br>c");
  assert.equal(wrapped("感染者数", 4), "感染<br>者数");
});
