// What a student did at the first try of a step, and how to put that into words.

import { format } from "../../lib/numbers.mjs";
import { unitAfter, units } from "../../lib/units.mjs";

/** @import { LessonSlider, PredictionView, StepView } from "./answer.d.ts" */

/** @typedef {keyof typeof OUTCOMES} Outcome */
/**
 * @typedef {object} Attempt It holds its own words, because a teacher may later edit the lesson.
 * @property {Outcome} outcome
 * @property {string} [task] The question or the goal.
 * @property {string} [answer] The student's prediction, or the sliders when the goal was met.
 * @property {string} [result] The right answer, or the cards when the goal was met.
 */
/** @typedef {(Attempt | undefined)[]} Attempts One for each step. An unfinished step has none. */

export const OUTCOMES = {
  solved: { word: "solved", sentence: "Solved." },
  missed: { word: "missed", sentence: "Missed at the first try." },
  shown: { word: "shown", sentence: "The answer was shown." },
  read: { word: "read", sentence: "Read. This step asks nothing." },
  // Progress from an earlier release, or a link that came with the step already done.
  done: { word: "done", sentence: "Done. The first answer was not recorded." },
};

/**
 * Describes the attempt that a step shows, if it shows one.
 * @param {StepView} step
 * @param {boolean} wasOpen Whether this browser has just shown the step still to be done.
 * @returns {Attempt | undefined}
 */
export function attemptAt({ prediction, goal, sliders, cards, isDone, isRevealed }, wasOpen) {
  if (!isDone && !isRevealed) return undefined;
  if (!prediction && !goal) return { outcome: "read" };
  const task = prediction?.question ?? goal?.text;
  if (isRevealed && prediction?.answer === undefined) return { outcome: "shown", task };
  if (!wasOpen) return { outcome: "done", task };
  if (prediction) {
    return { outcome: prediction.isRight ? "solved" : "missed", task, ...inWords(prediction) };
  }
  const result = cards.map(({ title, value }) => `${title}: ${value}`).join("; ");
  const answer = goal?.values
    .map((value, index) => sliderInWords(sliders[index], value))
    .join("; ");
  return { outcome: "solved", task, answer, result };
}

/**
 * Words a slider's value, as in "Contacts: 70%".
 * @param {LessonSlider} slider
 * @param {number | string} value As it is stored. Only a share, such as "4%", is text.
 */
function sliderInWords({ label, show, unit = "", kind }, value) {
  if (typeof value === "string") return `${label}: ${value}`;
  const text = format(units(show).shown(value), show === "count" || kind === "StartField");
  return `${label}: ${withUnit(text, unit)}`;
}

/**
 * @param {string} number As it is shown.
 * @param {string} unit
 */
function withUnit(number, unit) {
  return `${number}${unit.startsWith("%") ? "" : " "}${unitAfter(number, unit)}`.trim();
}

/**
 * Gives the words for an answered prediction.
 * @param {PredictionView} prediction
 */
function inWords({ choices, answer = 0, unit, unitKey, verdict, isRight, rightChoice }) {
  if (rightChoice) {
    const result = isRight ? undefined : `Right answer: ${choices[rightChoice - 1]}`;
    return { answer: choices[answer - 1], result };
  }
  return { answer: withUnit(format(answer, unitKey === "people"), unit), result: verdict };
}

/**
 * Tells whether something read from the storage is an attempt.
 * @param {unknown} stored
 * @returns {stored is Attempt}
 */
export function isAttempt(stored) {
  if (!(stored instanceof Object && "outcome" in stored)) return false;
  const isText = Object.values(stored).every((part) => typeof part === "string");
  return isText && Object.hasOwn(OUTCOMES, String(stored.outcome));
}

/**
 * Says how far the student has come, such as "Finished: 3 solved, 1 shown".
 * @param {Attempts} attempts
 */
export function describeProgress(attempts) {
  const outcomes = attempts.flatMap((attempt) => attempt?.outcome ?? []);
  const isFinished = outcomes.length === attempts.length;
  const extent = isFinished ? "Finished" : `${outcomes.length} of ${attempts.length} steps done`;
  if (outcomes.every((outcome) => outcome === "done")) return extent;
  const counts = Object.entries(OUTCOMES).flatMap(([key, { word }]) => {
    const count = outcomes.filter((outcome) => outcome === key).length;
    return count ? `${count} ${key === "done" ? "not recorded" : word}` : [];
  });
  return `${extent}: ${counts.join(", ")}`;
}

/**
 * Lists the lines that tell of one step.
 * @param {Attempt | undefined} attempt
 * @returns {{task?: string, outcome: string, details: string[]}}
 */
export function describeAttempt(attempt) {
  if (!attempt) return { outcome: "Not done.", details: [] };
  const { outcome, task, answer, result } = attempt;
  const details = [answer && `First answer: ${answer}`, result].flatMap((line) => line || []);
  return { task, outcome: OUTCOMES[outcome].sentence, details };
}

/**
 * Writes a lesson's recap as plain text.
 * @param {{title: string, steps: string[]}} lesson
 * @param {Attempts} attempts
 * @param {string} student The student's name, which may be empty.
 */
export function recapText({ title, steps }, attempts, student) {
  const parts = steps.map((stepTitle, index) => {
    const { task, outcome, details } = describeAttempt(attempts[index]);
    return [`${index + 1}. ${stepTitle}`, task, outcome, ...details];
  });
  const head = [title, student && `Name: ${student}`, describeProgress(attempts)];
  return [head, ...parts].map((lines) => lines.filter(Boolean).join("\n")).join("\n\n");
}
