import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";

import { get, merge, set } from "../../../../assets/js/core/store.mjs";
import { describeProgress, recapText } from "../../../../assets/js/pages/learn/attempts.mjs";

/** @import { StepView } from "../../../../assets/js/pages/learn/answer.d.ts" */

/** @type {Map<string, string>} */
const items = new Map();
let room = Infinity;
/** @type {Pick<Storage, "getItem" | "setItem" | "removeItem">} */
const storage = {
  getItem: (key) => items.get(key) ?? null,
  removeItem: (key) => items.delete(key),
  setItem(key, text) {
    if (text.length > room) throw new Error("full");
    items.set(key, text);
  },
};
Object.defineProperty(globalThis, "localStorage", { value: storage });
Object.assign(globalThis, { React: {} });
const { attemptsOf, startProgress } =
  await import("../../../../assets/js/pages/learn/progress.mjs");

const LESSON = { id: "flu", title: "Flu", steps: ["Guess", "Aim"] };
const QUESTION = { question: "How many?", choices: ["Few", "Most"] };
const GOAL = { text: "Stop it.", hint: "", values: [0.7, 1] };
const SLIDERS = [
  { label: "Contacts", show: "percent", unit: "%" },
  { label: "Illness", show: "days", unit: "days" },
];

/** @param {object} parts Those parts of a step that matter here. */
function show(parts) {
  const step = {
    lesson: "flu",
    sliders: SLIDERS,
    cards: [{ title: "R₀", value: "0.90" }],
    ...parts,
  };
  set(["live", "step"], /** @type {StepView} */ (step));
}
/** @param {number} [answer] */
function predict(answer) {
  const judged = answer && { answer, isRight: answer === 2, rightChoice: 2 };
  show({ number: 1, isDone: Boolean(answer), prediction: { ...QUESTION, ...judged } });
}
/** @param {object} [state] */
const aim = (state) => show({ number: 2, goal: GOAL, ...state });
const outcomes = () => attemptsOf(LESSON).map((attempt) => attempt?.outcome);
function reload() {
  merge({ finishedSteps: undefined, firstAttempts: undefined });
  startProgress();
}

beforeEach(() => {
  items.clear();
  room = Infinity;
  reload();
  show({ lesson: "other", number: 1, goal: GOAL });
});

test("the recap keeps the first answers, also over a reload", () => {
  [undefined, 1, undefined, 2].forEach(predict);
  [{}, { isDone: true }, { isDone: true, isRevealed: true }].forEach(aim);
  reload();
  assert.equal(
    recapText(LESSON, attemptsOf(LESSON), "A student"),
    `Flu
Name: A student
Finished: 1 solved, 1 missed

1. Guess
How many?
Missed at the first try.
First answer: Few
Right answer: Most

2. Aim
Stop it.
Solved.
First answer: Contacts: 70%; Illness: 1 day
R₀: 0.90`,
  );
});

test("an answer that was shown first is never counted as solved", () => {
  predict();
  show({ number: 1, isDone: true, isRevealed: true, prediction: QUESTION });
  [undefined, 2].forEach(predict);
  [{}, { isDone: true, isRevealed: true }, {}, { isDone: true }].forEach(aim);
  assert.equal(describeProgress(attemptsOf(LESSON)), "Finished: 2 shown");
});

test("an answer that came in a link is not taken for the student's own", () => {
  predict(2);
  assert.deepEqual(outcomes(), ["done", undefined]);
});

test("progress of the first release opens whole, and claims no answers", () => {
  items.set("epidash-lessons", '["flu/1","gone/3"]');
  reload();
  assert.equal(describeProgress(attemptsOf(LESSON)), "1 of 2 steps done");
  [undefined, 2].forEach(predict);
  [{}, { isDone: true }].forEach(aim);
  assert.equal(describeProgress(attemptsOf(LESSON)), "Finished: 1 solved, 1 not recorded");
  assert.equal(items.get("epidash-lessons"), '["flu/1","gone/3","flu/2"]');
});

test("a full storage is reported, and keeps the earlier progress", () => {
  items.set("epidash-lessons", '["flu/1"]');
  room = 10;
  [{}, { isDone: true }].forEach(aim);
  assert.deepEqual(outcomes(), ["done", "solved"]);
  assert.equal(get(["unstored", "progress"]), true);
  assert.equal(items.get("epidash-lessons"), '["flu/1"]');
});

test("damaged attempts are left out", () => {
  items.set("epidash-lessons", '["flu/1","flu/2"]');
  items.set("epidash-first-attempts", '{"flu/1":{"outcome":"won"},"flu/2":null}');
  reload();
  assert.deepEqual(outcomes(), ["done", "done"]);
});
