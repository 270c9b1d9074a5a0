import assert from "node:assert/strict";
import { test } from "node:test";

import { matchingCountries } from "../../../assets/js/sidebar/country-search.mjs";

const COUNTRIES = [
  { value: "CIV", label: "Cote d'Ivoire", otherNames: "Ivory Coast" },
  { value: "GNQ", label: "Equatorial Guinea" },
  { value: "GIN", label: "Guinea" },
  { value: "GNB", label: "Guinea-Bissau" },
  { value: "UKR", label: "Ukraine" },
  { value: "GBR", label: "United Kingdom", otherNames: "UK Great Britain" },
];
const codes = (typed) => matchingCountries(COUNTRIES, typed).map(({ value }) => value);

test("any part of a name finds a country, and the closest come first", () => {
  assert.deepEqual(codes("guinea"), ["GIN", "GNB", "GNQ"]);
  assert.deepEqual(codes("ngdo"), ["GBR"]);
  assert.deepEqual(codes("U.K."), ["GBR", "UKR"]);
  assert.deepEqual(codes("bissau guinea"), ["GNB"]);
});

test("accents, other names and codes find it too", () => {
  for (const typed of ["Côte d’Ivoire", " ivory", "civ"]) assert.deepEqual(codes(typed), ["CIV"]);
});

test("an empty box lists all, and an unknown name none", () => {
  assert.equal(codes(" ").length, COUNTRIES.length);
  assert.deepEqual(codes("Atlantis"), []);
  assert.deepEqual(codes("("), []);
});
