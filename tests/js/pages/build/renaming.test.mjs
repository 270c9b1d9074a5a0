import assert from "node:assert/strict";
import { test } from "node:test";

import { formerNamesWithout, renamed } from "../../../../assets/js/pages/build/tables/renaming.mjs";

/** @import { Naming } from "../../../../assets/js/pages/build/tables/renaming.mjs" */
/** @import { TableName } from "../../../../assets/js/pages/build/types.d.ts" */

/**
 * Gives a model with S, I, beta, step and force, and one flow from S to I.
 * @param {string} rate
 * @returns {Naming}
 */
function model(rate) {
  const tables = {
    version: 2,
    has_equations: false,
    about: { cells: {} },
    compartments: ["S", "I"].map((name) => ({ cells: { name, equation: `-beta * ${name}` } })),
    parameters: ["beta", "step"].map((name) => ({ cells: { name } })),
    derived: [{ cells: { name: "force", formula: "beta * I / N" } }],
    flows: [{ cells: { from: "S", to: "I", rate } }],
  };
  return { tables, formerNames: {} };
}

/**
 * Types each text in turn as the name of a row.
 * @param {Naming} naming
 * @param {TableName} table
 * @param {number} row
 * @param {string[]} texts
 */
const typing = (naming, table, row, texts) =>
  texts.reduce((now, text) => renamed(now, { table, row }, text), naming);

/** @param {Naming} naming */
const rateOf = ({ tables }) => tables.flows[0].cells.rate;

test("a new name reaches flows, formulas and equations, and the old tables stay for Undo", () => {
  const before = model("beta * S * I");
  const { tables, formerNames } = typing(before, "compartments", 1, [" Ill "]);
  assert.deepEqual(tables.flows[0].cells, { from: "S", to: "Ill", rate: "beta * S * Ill" });
  assert.equal(tables.derived[0].cells.formula, "beta * Ill / N");
  assert.deepEqual(tables.compartments[1].cells, { name: " Ill ", equation: "-beta * Ill" });
  assert.deepEqual(formerNames, {});
  assert.deepEqual(before, model("beta * S * I"));
});

test("longer names, numbers and functions are left alone", () => {
  const throughE = typing(model("1e-3 * beta * beta2"), "parameters", 0, ["e", "β"]);
  assert.equal(rateOf(throughE), "1e-3 * β * beta2");
  const stepped = typing(model("step * step (t - 5)"), "parameters", 1, ["rise"]);
  assert.equal(rateOf(stepped), "rise * step (t - 5)");
});

test("a name that passes through nothing and through another row's name does not merge", () => {
  const halfway = typing(model("S * I"), "compartments", 0, ["", "I"]);
  assert.equal(rateOf(halfway), "S * I");
  assert.deepEqual(halfway.formerNames, { "compartments 0": "S" });
  const done = typing(halfway, "compartments", 0, ["I2"]);
  assert.equal(rateOf(done), "I2 * I");
  assert.deepEqual(done.formerNames, {});
});

test("built-in names and what is no name are never carried", () => {
  for (const text of ["N", "t", "2b", "a b"]) {
    const waiting = typing(model("beta * S"), "parameters", 0, [text]);
    const left = renamed(waiting, { table: "parameters", row: 0 }, text, { isFinal: true });
    assert.equal(rateOf(left), "beta * S");
  }
});

test("a name that the formulas use already is taken only on leaving the box", () => {
  const waiting = typing(model("beta * k"), "parameters", 0, ["k"]);
  assert.equal(rateOf(waiting), "beta * k");
  const left = renamed(waiting, { table: "parameters", row: 0 }, "k", { isFinal: true });
  assert.equal(rateOf(left), "k * k");
});

test("two rows can swap names", () => {
  const freed = typing(model("S / I"), "compartments", 0, ["X"]);
  const swapped = typing(typing(freed, "compartments", 1, ["S"]), "compartments", 0, ["I"]);
  assert.equal(rateOf(swapped), "I / S");
});

test("typing the old name again ends the wait", () => {
  assert.deepEqual(typing(model("S"), "compartments", 0, ["", "S"]), model("S"));
});

test("former names move up with their rows", () => {
  const names = { "derived 0": "a", "derived 1": "b", "derived 10": "c", "parameters 2": "d" };
  const expected = { "derived 0": "a", "derived 9": "c", "parameters 2": "d" };
  assert.deepEqual(formerNamesWithout(names, "derived", 1), expected);
});
