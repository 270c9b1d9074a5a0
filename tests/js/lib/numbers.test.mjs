import assert from "node:assert/strict";
import { test } from "node:test";

import {
  format,
  formatCount,
  formatShare,
  nearestIndex,
  parse,
  roundStep,
} from "../../../assets/js/lib/numbers.mjs";

/**
 * @template Input, Output
 * @param {(input: Input) => Output} convert
 * @param {[Input, Output][]} cases
 */
function check(convert, cases) {
  for (const [input, expected] of cases) assert.equal(convert(input), expected, `for "${input}"`);
}

test("a decimal point and a decimal comma mean the same", () => {
  check(parse, [
    ["0.25", 0.25],
    ["0,25", 0.25],
    [",5", 0.5],
    ["5.", 5],
    ["+3", 3],
    ["−2,5", -2.5],
    ["1,5E-3", 0.0015],
    ["１２．５", 12.5],
  ]);
});

test("thousands can be grouped in any common way", () => {
  const typed = [
    "1,234,567.5",
    "1.234.567,5",
    "1 234 567,5",
    "1\u202f234\u202f567.5",
    "1'234'567.5",
  ];
  for (const text of typed) assert.equal(parse(text), 1234567.5, text);
});

test("a single comma or dot groups thousands only in a count", () => {
  assert.equal(parse("1,500"), 1.5);
  assert.equal(parse("1,500", true), 1500);
  assert.equal(parse("0,500", true), 0.5);
  assert.equal(parse("1,50", true), 1.5);
  assert.equal(parse("200.000", true), 200000);
  assert.equal(parse("200.000"), 200);
  assert.equal(parse("0.125", true), 0.125);
  assert.equal(parse("1.50", true), 1.5);
});

test("a count may end in a word for its size", () => {
  check(
    (text) => parse(text, true),
    [
      ["2 million", 2e6],
      ["2M", 2e6],
      ["200k", 2e5],
      ["1,5m", 1.5e6],
      ["1.250 million", 1.25e6],
      ["1,250k", 1.25e6],
      ["8.2 bn", 8.2e9],
      ["2e3", 2000],
      ["k", NaN],
      ["2 km", NaN],
      ["2e3k", NaN],
    ],
  );
  assert.equal(parse("2m"), NaN);
});

test("only the words for it give infinity", () => {
  for (const text of ["never", " Never ", "inf", "∞"]) assert.equal(parse(text), Infinity, text);
  assert.equal(parse("1e999"), NaN);
});

test("text that is not one number is refused", () => {
  for (const text of ["", " ", "-", ".", "abc", "3 days", "1,2,3", "1.2.3", "0x10", "1e", "5%"]) {
    assert.equal(parse(text), NaN, text);
  }
});

test("a box shows four digits, or a whole number when it is large", () => {
  check(format, [
    [0, "0"],
    [1 / 3, "0.3333"],
    [0.1 + 0.2, "0.3"],
    [1234.56, "1235"],
    [12345.6, "12346"],
    [-12345.6, "-12346"],
    [0.00001234, "1.234e-5"],
    [2e15, "2.00e+15"],
    [Infinity, "never"],
    [NaN, ""],
  ]);
  assert.equal(format(1234.56, true), "1,235");
});

test("a count reads back as the same number", () => {
  for (const value of [0, 0.125, 1.23, 12.34, 999, 1000, 12345, -12345, 8e9, Infinity]) {
    assert.equal(parse(format(value, true), true), value);
  }
  assert.equal(parse(format(1.234, true), true), 1.23);
});

test("any other number reads back too", () => {
  for (const value of [0, 2.5e-7, 0.125, 1.234, 1000, 9999, 12345, -12345, 999999, 1e6, Infinity]) {
    assert.equal(parse(format(value)), value);
  }
});

test("a count has two or three digits", () => {
  check(formatCount, [
    [1e-9, "0"],
    [0.004, "< 0.01"],
    [0.254, "0.25"],
    [12345, "12,300"],
    [999499, "999,000"],
    [999500, "1M"],
    [4.5e6, "4.5M"],
    [NaN, "–"],
  ]);
  assert.equal(formatCount(4.5e6, true), "4.5 million");
});

test("a share is in per cent, down to one in a million", () => {
  check(formatShare, [
    [0, "0%"],
    [1e-8, "< 0.0001%"],
    [1e-6, "0.0001%"],
    [0.1234, "12%"],
    [0.996, "99.6%"],
    [1, "100%"],
    [NaN, "–"],
  ]);
});

test("a round step is 1, 2 or 5 times a power of ten", () => {
  check(roundStep, [
    [1, 1],
    [1.1, 2],
    [30, 50],
    [51, 100],
  ]);
});

test("of two values that are equally near, the first is chosen", () => {
  assert.equal(nearestIndex([0, 10, 20], 15), 1);
  assert.equal(nearestIndex([0, 10, 20], 99), 2);
});
