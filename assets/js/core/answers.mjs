// The latest live answers, since a slider that is dragged to and fro asks the same again.

const MAX_LETTERS = 16_000_000;

/** @type {Map<string, string>} As text, since Plotly changes what it draws. The oldest is first. */
const answers = new Map();
let letters = 0;

/**
 * @template Answer
 * @param {string} request
 * @returns {Answer | undefined}
 */
export function recall(request) {
  const text = answers.get(request);
  return text === undefined ? undefined : JSON.parse(text);
}

/**
 * @param {string} request
 * @param {object} answer
 */
export function remember(request, answer) {
  if (answers.has(request)) return;
  const text = JSON.stringify(answer);
  answers.set(request, text);
  letters += request.length + text.length;
  for (const [oldest, itsText] of answers) {
    if (letters <= MAX_LETTERS) break;
    answers.delete(oldest);
    letters -= oldest.length + itsText.length;
  }
}
