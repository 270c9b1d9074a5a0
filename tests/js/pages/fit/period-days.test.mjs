import assert from "node:assert/strict";
import { test } from "node:test";

import {
  daysOfKey,
  periodOf,
  withEnd,
  withPeriod,
} from "../../../../assets/js/pages/fit/period-days.mjs";

// Days 0 to 58 are January and February 1970.
const DATED = { hasDates: true, ends: [0, 58] };
const NUMBERED = { hasDates: false, ends: [1, 30] };

test("a period is stored as dates or as days, and other settings stay", () => {
  const dated = withPeriod({ seed: 3, last_day: 9 }, [9, 31], DATED);
  assert.deepEqual(dated, { seed: 3, first: "1970-01-10", last: "1970-02-01" });
  assert.deepEqual(periodOf(dated, DATED), [9, 31]);
  assert.deepEqual(withPeriod({}, [2, 5], NUMBERED), { first_day: 2, last_day: 5 });
  assert.deepEqual(withPeriod(dated, undefined, DATED), { seed: 3 });
});

test("an end that is missing or outside the data is that of the data", () => {
  assert.deepEqual(periodOf({ last: "1999-01-01" }, DATED), [0, 58]);
  assert.deepEqual(periodOf({ first_day: 4 }, NUMBERED), [4, 30]);
});

test("keys move an end, but never past the other end or the data", () => {
  const moved = (index, key, shiftKey = false) =>
    withEnd([10, 20], index, [10, 20][index] + daysOfKey({ key, shiftKey }), [1, 30]);
  assert.deepEqual(moved(0, "ArrowRight"), [11, 20]);
  assert.deepEqual(moved(1, "ArrowLeft", true), [10, 13]);
  assert.deepEqual(moved(0, "End"), [20, 20]);
  assert.deepEqual(moved(1, "PageUp"), [10, 30]);
  assert.equal(daysOfKey({ key: "Tab", shiftKey: false }), undefined);
});
