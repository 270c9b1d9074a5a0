// Calendar dates for the days of a run. All are in UTC, so that no time zone shifts a day.

export const MS_PER_DAY = 86400000;
const DATE_FORMAT = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });

/**
 * Writes a moment as a date, such as "1 Mar 2024".
 * @param {number} time Milliseconds since 1970.
 * @returns {string}
 */
export const formatDate = (time) => DATE_FORMAT.format(time);

/**
 * Writes the date on which a day of a run falls.
 * @param {string} startDate The date of day 0, such as "2024-03-01".
 * @param {number} day A fraction counts as the day that it is part of.
 * @returns {string}
 */
export const dateOfDay = (startDate, day) => formatDate(Date.parse(startDate) + day * MS_PER_DAY);
