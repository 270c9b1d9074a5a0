// Reading and writing numbers, and the scales of sliders.

const DAYS_PER_YEAR = 365;
const LOG_STEPS = 200;
const OPEN_END_FACTOR = 1000;

export const rounded = (value, digits) => Number(value.toPrecision(digits));

// "1,000" is a thousand only in a count of people or days; elsewhere the comma is decimal.
export function parse(text, isCount) {
  let digits = text
    .normalize("NFKC")
    .replace(/[\s'’_]/g, "")
    .replace("−", "-");
  if (/^(∞|never|inf)$/i.test(digits)) return Infinity;
  const commaGroups = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits);
  const dotGroups = /^-?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/.test(digits);
  const oneMark = digits.match(/[.,]/g)?.length === 1;
  if (commaGroups && (isCount || !oneMark)) digits = digits.replaceAll(",", "");
  else if (dotGroups && !oneMark) digits = digits.replaceAll(".", "");
  digits = digits.replace(",", ".");
  const number = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(digits) ? Number(digits) : NaN;
  return Number.isFinite(number) ? number : NaN;
}

export function format(value, isCount) {
  if (value === Infinity) return "never";
  if (!Number.isFinite(value)) return "";
  if (Math.abs(value) >= 1e4 || (isCount && value >= 1000)) {
    return value < 1e15 ? Math.round(value).toLocaleString("en-US") : value.toExponential(2);
  }
  const short = rounded(value, 4);
  return short && Math.abs(short) < 1e-4 ? short.toExponential() : String(short);
}

// From the stored value, which is always the model's rate or share, to what is shown and back.
const same = (value) => value;
const reciprocal = (days) => (value) => 1 / (Math.abs(value) ? value * days : 0);
const UNITS = {
  percent: { shown: (value) => rounded(value * 100, 15), stored: (v) => rounded(v / 100, 15) },
  hundreds: { shown: (value) => rounded(value / 100, 15), stored: (v) => rounded(v * 100, 15) },
  "inverse percent": { shown: reciprocal(0.01), stored: reciprocal(0.01), isInverse: true },
};
const DAYS_IN = { day: 1, week: 7, month: DAYS_PER_YEAR / 12, year: DAYS_PER_YEAR };

// A rate shown as a duration, under the names that `Quantity.display` gives: "days per year".
function durationUnits() {
  const durations = {};
  for (const [timeUnit, days] of Object.entries(DAYS_IN)) {
    for (const shownIn of ["day", "year"]) {
      const convert = reciprocal(DAYS_IN[shownIn] / days);
      const name = timeUnit === "day" ? `${shownIn}s` : `${shownIn}s per ${timeUnit}`;
      durations[name] = { shown: convert, stored: convert, isInverse: true };
    }
  }
  return durations;
}
const ALL_UNITS = { ...UNITS, ...durationUnits() };
export const units = (show) => ALL_UNITS[show] ?? { shown: same, stored: same };

function linearScale(low, high, whole) {
  const finest = (high - low) / 250;
  const power = 10 ** Math.floor(Math.log10(finest));
  const round = [1, 2, 5, 10].find((multiple) => multiple * power >= finest) * power;
  const step = whole ? Math.max(1, Math.round(round)) : rounded(round, 1);
  const min = rounded(Math.ceil(rounded(low / step, 9)) * step, 12);
  const max = rounded(Math.floor(rounded(high / step, 9)) * step, 12);
  return { min, max, step, position: same, value: same };
}

// A range that reaches 0 or infinity gets that as its last stop, past three decades of log scale.
function logScale(low, high, whole) {
  const from = low || high / OPEN_END_FACTOR;
  const to = high === Infinity ? low * OPEN_END_FACTOR : high;
  const span = Math.log(to / from);
  const digits = span / LOG_STEPS < 0.1 && !whole ? 3 : 2;
  return {
    min: 0,
    max: LOG_STEPS,
    step: 1,
    position: (value) => {
      const steps = Math.round((Math.log(value / from) / span) * LOG_STEPS);
      return Math.min(Math.max(steps, 0), LOG_STEPS);
    },
    value: (position) => {
      if (position === 0 || position === LOG_STEPS) return position ? high : low;
      const value = rounded(from * Math.exp((span * position) / LOG_STEPS), digits);
      return Math.min(Math.max(whole ? Math.round(value) : value, low), high);
    },
  };
}

export function scale(low, high, { log, whole }) {
  return log || high === Infinity ? logScale(low, high, whole) : linearScale(low, high, whole);
}
