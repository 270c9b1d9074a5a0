// Breaks long names into lines, so that a legend beside a plot leaves the plot its width.

/** @import { Figure } from "../lib/figure.d.ts" */

// One letter as Plotly's markup writes it.
const LETTER = /&#?\w+;|./gsu;
const WIDE_LETTER = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}\p{ExtPict}MW]/u;

/**
 * Wraps the names of a time chart whose legend stands beside the plot.
 * @param {Figure} figure
 * @param {number} maxLetters In one line.
 * @returns {Figure}
 */
export function withWrappedNames({ data, layout }, maxLetters) {
  if (layout.hovermode !== "x unified" || layout.legend?.orientation === "h") {
    return { data, layout };
  }
  const traces = data.map((trace) =>
    trace.name ? { ...trace, name: wrapped(trace.name, maxLetters) } : trace,
  );
  return { data: traces, layout };
}

/**
 * Breaks a name between its words, or inside a word that is too long for a line.
 * @param {string} name
 * @param {number} maxLetters
 */
export function wrapped(name, maxLetters) {
  if (name.includes("<")) return name;
  const lines = [""];
  for (const word of name.split(/(?<= )/)) {
    const parts = widthOf(word) > maxLetters ? (word.match(LETTER) ?? []) : [word];
    for (const part of parts) {
      if (widthOf(lines[lines.length - 1] + part) > maxLetters) lines.push("");
      lines[lines.length - 1] += part;
    }
  }
  return lines.join("<br>");
}

/**
 * Counts a text's letters, and the wide ones twice.
 * @param {string} text
 */
function widthOf(text) {
  const letters = text.trimEnd().match(LETTER) ?? [];
  return letters.length + letters.filter((letter) => WIDE_LETTER.test(letter)).length;
}
