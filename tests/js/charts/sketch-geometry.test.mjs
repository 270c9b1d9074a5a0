import assert from "node:assert/strict";
import { test } from "node:test";

import { curveSegments } from "../../../assets/js/charts/sketch-geometry.mjs";

/** @param {number[]} y The heights at x = 0, 1, 2 and so on. One unit is one pixel. */
const segmentsOf = (y) =>
  curveSegments(
    { x: [...y.keys()], y },
    { pixelOfZero: 0, pixelsPerUnit: 1 },
    { pixelOfValue: (value) => value },
  );

test("straight stretches keep only their ends", () => {
  assert.equal(segmentsOf([0, 2, 4, 6, 3, 0])[0].join(" "), "0,0 3,6 5,0");
});

test("a gap starts a new segment", () => {
  const segments = segmentsOf([1, 2, NaN, 4, 5]).map((points) => points.join(" "));
  assert.deepEqual(segments, ["0,1 1,2", "3,4 4,5"]);
});

test("a thinned parabola stays within a tenth of a pixel of the true one", () => {
  /** @param {number} x */
  const parabola = (x) => (x * x) / 1000;
  const [points] = segmentsOf(Array.from({ length: 501 }, (_, x) => parabola(x)));
  assert.ok(points.length < 50);
  points.slice(1).forEach(([x, y], index) => {
    // A chord is furthest from a parabola at its middle.
    const [lastX, lastY] = points[index];
    assert.ok((y + lastY) / 2 - parabola((x + lastX) / 2) <= 0.1 + 1e-9);
  });
});
