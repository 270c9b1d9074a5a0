import assert from "node:assert/strict";
import { test } from "node:test";

import { get, set } from "../../../assets/js/core/store.mjs";
import { dayBounds, setDay } from "../../../assets/js/sidebar/change-days.mjs";

const INTERVENTION = /** @type {const} */ (["scenario", "interventions", 0]);
const CAMPAIGN = /** @type {const} */ (["scenario", "pulses", 0]);
const ONCE = { start: 10, end: 17 };
const REPEATING = { ...ONCE, every: 30 };

test("a start stays before its end, and an end after its start", () => {
  assert.deepEqual(dayBounds(INTERVENTION, ONCE, "start", 100), [0, 16]);
  assert.deepEqual(dayBounds(INTERVENTION, ONCE, "end", 100), [11, 100]);
  assert.deepEqual(dayBounds(INTERVENTION, { start: 10 }, "start", 100), [0, 100]);
});

test("a repeating spell can start on any day, and ends before the next begins", () => {
  assert.deepEqual(dayBounds(INTERVENTION, REPEATING, "start", 100), [0, 100]);
  assert.deepEqual(dayBounds(INTERVENTION, REPEATING, "end", 100), [11, 40]);
  assert.deepEqual(dayBounds(CAMPAIGN, REPEATING, "end", 100), [11, 100]);
});

test("only a repeating intervention takes its end along with its start", () => {
  set(["scenario", "interventions"], [{ ...REPEATING, parameter: "beta", factor: 0.5 }]);
  set(["scenario", "pulses"], [{ ...REPEATING, from: "S", to: "R", fraction: 0.1 }]);
  setDay(INTERVENTION, "start", 12);
  setDay(CAMPAIGN, "start", 12);
  assert.deepEqual([get(INTERVENTION).start, get(INTERVENTION).end], [12, 19]);
  assert.deepEqual([get(CAMPAIGN).start, get(CAMPAIGN).end], [12, 17]);
});
