import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";

for (const layer of ["core", "lib"]) {
  test(`${layer} can be imported without a page`, async () => {
    const folder = new URL(`../../assets/js/${layer}/`, import.meta.url);
    for (const name of readdirSync(folder).filter((file) => file.endsWith(".mjs"))) {
      await assert.doesNotReject(import(new URL(name, folder).href), name);
    }
  });
}
