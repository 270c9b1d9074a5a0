import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";

import { advance, moveBy, showDay, togglePlaying } from "../../../assets/js/charts/player.mjs";
import { get, merge, set } from "../../../assets/js/core/store.mjs";

// At the usual speed, the first ten days take 12 of the 15 seconds, and the other 90 take three.
const PLAYBACK = {
  days: [0, 10, 100],
  progress: [0, 0.8, 1],
  totals: {},
  inShares: false,
  milestones: [],
};

/** @param {number} expected */
function assertDay(expected) {
  const day = get(["day"]) ?? NaN;
  assert.ok(Math.abs(day - expected) < 1e-9, `day ${day}, not ${expected}`);
}

beforeEach(() => merge({ live: { playback: PLAYBACK }, day: undefined, playing: false, speed: 1 }));

test("a run plays at the server's pace, and pauses on its last day", () => {
  togglePlaying();
  advance(6000);
  assertDay(5);
  advance(7500);
  assertDay(55);
  advance(2000);
  assert.deepEqual([get(["day"]), get(["playing"])], [100, false]);
});

test("twice the speed takes half the time", () => {
  set(["speed"], 2);
  togglePlaying();
  advance(3000);
  assertDay(5);
});

test("a new run carries on from the same day", () => {
  togglePlaying();
  advance(6000);
  set(["live", "playback"], { ...PLAYBACK, progress: [0, 0.1, 1] });
  advance(1500);
  assertDay(15);
});

test("a run that becomes shorter than the day shown ends", () => {
  showDay(55);
  togglePlaying();
  set(["live", "playback"], { ...PLAYBACK, days: [0, 10, 20] });
  advance(1);
  assert.deepEqual([get(["day"]), get(["playing"])], [20, false]);
});

test("Play carries on from a pause, and starts again from the end", () => {
  showDay(10);
  togglePlaying();
  assertDay(10);
  showDay(100);
  togglePlaying();
  assertDay(0);
});

test("a pause lands on the nearest stop, and moves stay inside the run", () => {
  togglePlaying();
  advance(9000);
  togglePlaying();
  assert.deepEqual([get(["day"]), get(["playing"])], [10, false]);
  moveBy(-10);
  assertDay(0);
  moveBy(10);
  assertDay(100);
});

test("nothing plays before the first answer", () => {
  set(["live"], {});
  togglePlaying();
  moveBy(1);
  assert.deepEqual([get(["day"]), get(["playing"])], [undefined, false]);
});
