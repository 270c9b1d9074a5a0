// Reading the numbers that people type, and writing numbers for people to read.

const LOCALE = "en-US";
const THREE_DIGITS = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 3 });
const COMPACT = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 3, notation: "compact" });

const INFINITY = /^(∞|never|inf)$/i;
const GROUPED_BY_COMMAS = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const GROUPED_BY_DOTS = /^-?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/;
const WITH_SIZE_WORD = /^(.*\d)([a-z]+)$/i;
const POWERS_OF_TEN = new Map(
  Object.entries({ k: 3, thousand: 3, m: 6, million: 6, b: 9, bn: 9, billion: 9 }),
);
const PLAIN_NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/**
 * Rounds a number to some significant digits.
 * @param {number} value
 * @param {number} digits
 */
export function rounded(value, digits) {
  return Number(value.toPrecision(digits));
}

/**
 * Gives the nearest value that lies between two limits. If they cross, `high` wins.
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamped(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/**
 * Gives the smallest step of 1, 2 or 5 times a power of ten that is at least `least`.
 * @param {number} least
 */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10) * power;
}

/**
 * Finds the place of the value that is nearest to `wanted`. Of two, it takes the first.
 * @param {readonly number[]} values
 * @param {number} wanted
 */
export function nearestIndex(values, wanted) {
  let best = 0;
  values.forEach((value, index) => {
    if (Math.abs(value - wanted) < Math.abs(values[best] - wanted)) best = index;
  });
  return best;
}

/**
 * Reads a typed number, with a decimal point or a decimal comma.
 * @param {string} text
 * @param {boolean} [isCount] In a count of people or days, "1,000", "1.000" and "1k" are all a
 *   thousand. Elsewhere the first two are 1.
 * @returns {number} Infinity for "never", and NaN for text that is not a number.
 */
export function parse(text, isCount = false) {
  const typed = text
    .normalize("NFKC")
    .replace(/[\s'’_]/g, "")
    .replace("−", "-");
  if (INFINITY.test(typed)) return Infinity;
  const [, amount, word = ""] = typed.match(WITH_SIZE_WORD) ?? [];
  const power = isCount && POWERS_OF_TEN.get(word.toLowerCase());
  // Before such a word, a single dot is the decimal mark: "1.250 million".
  const plain = power
    ? `${withoutGroupMarks(amount, amount.includes(","))}e${power}`
    : withoutGroupMarks(typed, isCount);
  const digits = plain.replace(",", ".");
  const number = PLAIN_NUMBER.test(digits) ? Number(digits) : NaN;
  return Number.isFinite(number) ? number : NaN;
}

/**
 * Removes the commas or dots that group thousands. Outside a count, a single mark is decimal.
 * @param {string} digits
 * @param {boolean} isCount
 */
function withoutGroupMarks(digits, isCount) {
  if (!isCount && digits.match(/[.,]/g)?.length === 1) return digits;
  if (GROUPED_BY_COMMAS.test(digits)) return digits.replaceAll(",", "");
  if (GROUPED_BY_DOTS.test(digits)) return digits.replaceAll(".", "");
  return digits;
}

/**
 * Writes a number for a box or a table, in a form that `parse` reads back.
 * @param {number} value NaN gives empty text.
 * @param {boolean} [isCount] A count has commas from 1,000. Any other number has them from a
 *   million, because a single comma would read back as a decimal mark.
 */
export function format(value, isCount = false) {
  if (value === Infinity) return "never";
  if (!Number.isFinite(value)) return "";
  if (Math.abs(value) >= 1e15) return value.toExponential(2);
  const whole = Math.round(value);
  if (Math.abs(whole) >= (isCount ? 1000 : 1e6)) return withCommas(whole);
  if (Math.abs(value) >= 1e4) return String(whole);
  // A count with three decimals, such as 1.234, would read back as thousands.
  const short = rounded(value, isCount && Math.abs(value) >= 1 && Math.abs(value) < 10 ? 3 : 4);
  return short && Math.abs(short) < 1e-4 ? short.toExponential() : String(short);
}

/**
 * Writes a number with commas between its thousands.
 * @param {number} value
 */
export function withCommas(value) {
  return value.toLocaleString(LOCALE);
}

/**
 * Writes a count to two or three digits, such as "0.25", "12,300" or "4.5M".
 * @param {number} value
 * @param {boolean} [spellsMillions] Writes "4.5 million" in place of "4.5M".
 */
export function formatCount(value, spellsMillions = false) {
  const size = Math.abs(value);
  if (!Number.isFinite(value)) return "–";
  if (size < 0.01) return size > 1e-6 ? "< 0.01" : "0";
  if (size < 100) return String(rounded(value, 2));
  if (size < 999500) return THREE_DIGITS.format(value);
  if (spellsMillions && size < 999.5e6) return `${THREE_DIGITS.format(value / 1e6)} million`;
  return COMPACT.format(value);
}

/**
 * Writes a share of the population in per cent, down to one in a million.
 * @param {number} share
 */
export function formatShare(share) {
  const size = Math.abs(100 * share);
  if (!Number.isFinite(share)) return "–";
  if (size < 0.99e-4) return size > 1e-10 ? "< 0.0001%" : "0%";
  return `${rounded(100 * share, size > 99 ? 3 : 2)}%`;
}

/**
 * Tells whether two values differ. Numbers must differ by more than a rounding error.
 * @param {unknown} a
 * @param {unknown} b
 */
export function differs(a, b) {
  if (typeof a !== "number" || typeof b !== "number") return a !== b;
  return Math.abs(a - b) > 1e-11 * Math.abs(b);
}
