// Works out how far labels must move so that none crosses another. All numbers are pixels.

/** @typedef {{left: number, top: number, width: number, height: number}} Box */
/**
 * @typedef {Box & LabelKind} Label
 * @typedef {object} LabelKind
 * @property {boolean} [namesLevel] A level's label has to stay beside its line.
 * @property {number} [indent] How far it starts to the right of its day's handle.
 */
/** @typedef {{across: number, down: number}} Move */

const GAP = 2;
// The name of a change has a handle at its left.
const HANDLE_ROOM = 24;
const MAX_ROWS_MOVED = 4;
// Labels in neighbouring rows may touch.
const SLACK = 0.5;

/**
 * Finds a free place for each label in turn, so the earlier ones move the least.
 * @param {Label[]} labels
 * @param {Box} bounds No label's middle may leave this.
 * @param {Box[]} [obstacles] What else is written on the chart.
 * @returns {(Move | undefined)[]} Undefined for a label that has no room.
 */
export function movesApart(labels, bounds, obstacles = []) {
  const taken = [...obstacles];
  return labels.map((label) => {
    const move = possibleMoves(label, bounds, taken).find((each) => {
      const box = moved(label, each);
      const middle = box.top + box.height / 2;
      const isInside = middle >= bounds.top && middle <= bounds.top + bounds.height;
      return isInside && !taken.some((other) => crosses(box, other));
    });
    if (move) taken.push(moved(label, move));
    return move;
  });
}

/**
 * Lists the moves that a label may make, with the best one first.
 * @param {Label} label
 * @param {Box} bounds
 * @param {Box[]} taken
 * @returns {Move[]}
 */
function possibleMoves(label, bounds, taken) {
  const leftmost = bounds.left - label.left;
  const rightmost = bounds.left + bounds.width - label.left - label.width;
  const inside = Math.max(leftmost, Math.min(0, rightmost));
  const row = label.height + GAP;
  if (label.namesLevel) {
    const besideOthers = taken
      .map((other) => other.left - HANDLE_ROOM - label.width - label.left)
      .filter((across) => across >= leftmost && across < inside)
      .sort((a, b) => b - a);
    return [0, row].flatMap((down) =>
      [inside, ...besideOthers].map((across) => ({ across, down })),
    );
  }
  const steps = Array.from({ length: MAX_ROWS_MOVED }, (_, index) => (index + 1) * row);
  const downs = [0, ...steps.flatMap((step) => [-step, step])];
  // Pushed in from the right edge, a label would lie under its own handle, so it changes sides.
  const otherSide = -label.width - 2 * (label.indent ?? 0);
  const across = label.indent && rightmost < 0 && otherSide >= leftmost ? otherSide : inside;
  return downs.map((down) => ({ across, down }));
}

/**
 * @param {Box} box
 * @param {Move} move
 * @returns {Box}
 */
function moved({ left, top, width, height }, { across, down }) {
  return { left: left + across, top: top + down, width, height };
}

/**
 * @param {Box} a
 * @param {Box} b
 */
function crosses(a, b) {
  const width = Math.min(a.left + a.width, b.left + b.width) - Math.max(a.left, b.left);
  const height = Math.min(a.top + a.height, b.top + b.height) - Math.max(a.top, b.top);
  return width > SLACK && height > SLACK;
}
