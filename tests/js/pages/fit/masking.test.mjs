import assert from "node:assert/strict";
import { test } from "node:test";

import { masked } from "../../../../assets/js/pages/fit/masking.mjs";

test("only the headings and the columns that were taken can be read", () => {
  const columns = ["", "Dates"].map((mark, number) => ({ number, mark }));
  const rows = [
    { line: 1, cells: ["Name", "Onset"], is_heading: true },
    { line: 2, cells: ["secret", "2021-03-01"], is_heading: false },
  ];
  const shown = masked({ columns, rows, extent: "" }).rows.map(({ cells }) => cells.join());
  assert.deepEqual(shown, ["Name,Onset", "•••,2021-03-01"]);
});
