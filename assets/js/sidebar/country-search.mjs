// Finds countries by any part of a name.

/**
 * @typedef {object} Country
 * @property {string} value Its code, or "" for the choice of none.
 * @property {string} label
 * @property {string} [otherNames] Found by the search, but not shown.
 */

/**
 * Lists the countries that have every typed word, with those first whose names start that way.
 * @param {readonly Country[]} countries
 * @param {string} typed
 */
export function matchingCountries(countries, typed) {
  const wanted = plain(typed);
  /** @param {Country} country */
  function rank({ value, label, otherNames = "" }) {
    const [name, all] = [plain(label), plain(`${label} ${otherNames} ${value}`)];
    if (name === wanted || ` ${plain(otherNames)} `.includes(` ${wanted} `)) return 0;
    if (name.startsWith(wanted)) return 1;
    if (` ${name}`.includes(` ${wanted}`)) return 2;
    return wanted.split(" ").every((word) => all.includes(word)) ? 3 : Infinity;
  }
  if (!wanted) return typed.trim() ? [] : countries;
  return countries.filter((each) => rank(each) < Infinity).sort((a, b) => rank(a) - rank(b));
}

/**
 * Drops capitals, accents and punctuation.
 * @param {string} text
 */
function plain(text) {
  const letters = text.normalize("NFD").replace(/[\p{M}.'’]/gu, "");
  return letters
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}
