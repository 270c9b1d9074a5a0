import assert from "node:assert/strict";
import { test } from "node:test";

import { get, merge } from "../../../assets/js/core/store.mjs";
import { resetScenario } from "../../../assets/js/sidebar/holding.mjs";

test("a reset keeps the data points and their date, and drops the name of the fit", () => {
  const state = JSON.parse(`{
    "scenario": {"model": "sir", "population": 5, "start_date": "2020-03-01"},
    "observed": [{"counts": [1, 2], "fit": {"name": "town.csv"}}]
  }`);
  merge(state);
  resetScenario(JSON.parse('{"model": "sir"}'));
  assert.deepEqual(get(["scenario"]), { model: "sir", start_date: "2020-03-01" });
  assert.equal(JSON.stringify(get(["observed"])), '[{"counts":[1,2]}]');
});
