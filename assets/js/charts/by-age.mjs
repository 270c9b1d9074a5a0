// The pyramid and the contacts of the By age view. Both are real tables, so a screen reader reads
// them as they are, and a drag changes only a few widths.

import { useValue } from "../core/store.mjs";
import { useFlag } from "../ui/use-flag.mjs";
import { isBeforeEnd } from "./player.mjs";

/** @import { AgeTablesData } from "./by-age.d.ts" */

const h = React.createElement;
// With more bands, rows are low and a cell has no room for its number.
const MAX_ROOMY_BANDS = 8;
const MAX_COLUMN_LABELS = 4;
// What stands for a number that a lesson has yet to reveal.
const HIDDEN = "?";
const threeDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const twoDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 2 });
const inMillions = new Intl.NumberFormat("en", {
  notation: "compact",
  maximumSignificantDigits: 3,
});

/** Draws both tables under the chart, while the live answer has them. */
export function AgeTables() {
  const data = useValue(["live", "byAge"]);
  const stops = useValue(["live", "playback", "days"]);
  const day = useValue(["day"]);
  useFlag("shows-ages", Boolean(data));
  if (!data) return null;
  const isPartial = stops && day !== undefined && isBeforeEnd(stops, day);
  const stop = isPartial ? stops.findLastIndex((/** @type {number} */ each) => each <= day) : -1;
  const order = [...data.labels.keys()];
  if (data.areAges) order.reverse();
  const classes = ["by-age", order.length > MAX_ROOMY_BANDS && "many", !data.areAges && "groups"];
  return h(
    "div",
    { className: classes.filter(Boolean).join(" ") },
    h(Pyramid, { data, order, stop, day: isPartial ? stops[stop] : undefined }),
    h(Contacts, { data, order }),
    h("p", { className: "credit" }, data.credit),
  );
}

/**
 * A bar for each band's people, filled as far as they were infected, and a bar for its deaths.
 * @param {object} props
 * @param {AgeTablesData} props.data
 * @param {number[]} props.order The bands, from the top.
 * @param {number} props.stop The row of the totals to show. -1 is the whole outbreak.
 * @param {number | undefined} props.day The day of that row.
 */
function Pyramid({ data, order, stop, day }) {
  const { people, inShares } = data;
  const [infected, deaths] = [
    data.infected.at(stop) ?? [],
    data.deaths && (data.deaths.at(stop) ?? []),
  ];
  // The scale is that of the whole outbreak, so that bars grow while it plays.
  const mostDeaths = Math.max(...(data.deaths?.at(-1) ?? []));
  const rows = order.map((band) => {
    const share = infected[band] / people[band];
    const outline = bar("people", people[band] / Math.max(...people), bar("infected", share));
    return h(
      "tr",
      { key: band },
      bandHeading(data, band),
      barCell(outline, writeCount(people[band], inShares)),
      h("td", null, writeInfected(share)),
      deaths && barCell(bar("died", deaths[band] / mostDeaths), writeCount(deaths[band], inShares)),
    );
  });
  const headings = h(
    "tr",
    null,
    h("th", { scope: "col", className: "band" }, data.noun),
    h("th", { scope: "col", className: "of-people" }, "People"),
    h("th", { scope: "col", className: "of-infected" }, "Infected"),
    deaths && h("th", { scope: "col", className: "of-died" }, "Died"),
  );
  const period = day === undefined ? data.period : `by day ${day}`;
  const subject = deaths ? "Who was infected, and who died" : "Who was infected";
  return h(
    "table",
    { className: "pyramid" },
    h("caption", null, period ? `${subject}, ${period}` : subject),
    h("thead", null, headings),
    h("tbody", null, rows),
  );
}

/**
 * The contact matrix as a heat map.
 * @param {{data: AgeTablesData, order: number[]}} props
 */
function Contacts({ data, order }) {
  const { labels, contacts } = data;
  const most = Math.max(...contacts.flat());
  const isMany = labels.length > MAX_ROOMY_BANDS;
  const range = isMany ? `, from 0 to ${twoDigits.format(most)}` : "";
  const stride = isMany ? Math.ceil(labels.length / MAX_COLUMN_LABELS) : 1;
  const columns = /** @type {React.CSSProperties} */ ({ "--columns": labels.length });
  const headings = labels.map((label, key) => {
    const className = key % stride ? "unlabelled" : undefined;
    return h("th", { key, scope: "col", title: label, className }, h("span", null, label));
  });
  const rows = order.map((band) => {
    const cells = contacts[band].map((count, key) => {
      const text = count.toFixed(count < 10 ? 1 : 0);
      const title = `One person in ${labels[band]} meets ${twoDigits.format(count)} in ${labels[key]} a day`;
      // The root keeps the few contacts between generations visible.
      const style = { "--heat": Math.sqrt(count / most || 0) };
      return h("td", { key, title, style }, h("span", null, text));
    });
    return h("tr", { key: band }, bandHeading(data, band), cells);
  });
  return h(
    "table",
    { className: "contacts", style: columns },
    h("caption", null, `Usual contacts a day${range}`),
    h("thead", null, h("tr", null, h("td", { className: "band" }, "with"), headings)),
    h("tbody", null, rows),
  );
}

/**
 * Heads a row with a band's label and the colour of its curve.
 * @param {AgeTablesData} data
 * @param {number} band
 */
function bandHeading({ labels, colours }, band) {
  const style = { "--colour": colours[band] };
  const className = colours[band] && "has-curve";
  return h("th", { scope: "row", title: labels[band], className, style }, labels[band]);
}

/**
 * @param {string} kind Its class.
 * @param {number} share Of the room that it has.
 * @param {React.ReactNode} [inner]
 */
function bar(kind, share, inner) {
  const width = `${100 * Math.min(share || 0, 1)}%`;
  return h("div", { className: `bar ${kind}`, style: { width } }, inner);
}

/**
 * @param {React.ReactNode} drawn
 * @param {string} text
 */
function barCell(drawn, text) {
  const track = h("div", { className: "track" }, drawn);
  return h("td", null, h("div", { className: "with-bar" }, track, h("span", null, text)));
}

/**
 * Writes a number of people, or a share of the whole population.
 * @param {number} count
 * @param {boolean} inShares
 */
function writeCount(count, inShares) {
  if (!Number.isFinite(count)) return HIDDEN;
  if (inShares) return writePercent(count);
  return count < 999_500 ? threeDigits.format(Math.round(count)) : inMillions.format(count);
}

/**
 * Writes the infections for each person. Where immunity fades, there can be several.
 * @param {number} share
 */
function writeInfected(share) {
  if (!Number.isFinite(share)) return HIDDEN;
  return share > 1.005 ? `${twoDigits.format(share)}× each` : writePercent(share);
}

/** @param {number} share */
function writePercent(share) {
  if (share > 0 && share < 1e-4) return "<0.01%";
  return share > 0.99 && share < 1 ? ">99%" : `${twoDigits.format(100 * share)}%`;
}
