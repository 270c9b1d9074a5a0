// Which of the user's corrections still make sense after another one.

const ABOUT_DATES = ["time_unit", "weeks", "date_order", "dated_by", "calendar"];
const ABOUT_ALL_ROWS = ["sheet", "encoding", "date", ...ABOUT_DATES];
const LINE_LIST = "line-list";

/**
 * Adds a correction, and drops the earlier ones that it makes meaningless.
 * @param {Record<string, string>} corrections
 * @param {string} argument
 * @param {string} value
 * @returns {Record<string, string>}
 */
export function corrected(corrections, argument, value) {
  /** @param {string} earlier */
  function stillHolds(earlier) {
    // Another sheet has other columns, and another encoding spells them otherwise.
    if (argument === "sheet" || argument === "encoding") return earlier === "encoding";
    if (argument === "date") return !ABOUT_DATES.includes(earlier);
    // A list of patients has no columns of counts.
    if (value === LINE_LIST || corrections[argument] === LINE_LIST) {
      return ABOUT_ALL_ROWS.includes(earlier);
    }
    return earlier !== `kind.${argument}`;
  }
  const kept = Object.entries(corrections).filter(([earlier]) => stillHolds(earlier));
  return { ...Object.fromEntries(kept), [argument]: value };
}
