// Copying text, also on a plain-HTTP classroom server, where the clipboard API is missing.

/**
 * Selects the text of a box and copies it. The text stays selected, for Ctrl+C if this fails.
 * @param {HTMLTextAreaElement} box
 * @returns {boolean} Whether it was copied.
 */
export function copyFromBox(box) {
  box.select();
  return document.execCommand("copy");
}

/**
 * Copies text to the clipboard.
 * @param {string} text
 * @returns {Promise<boolean>} Whether it was copied.
 */
export async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const box = Object.assign(document.createElement("textarea"), {
      value: text,
      className: "offscreen",
    });
    document.body.append(box);
    const isCopied = copyFromBox(box);
    box.remove();
    return isCopied;
  }
}
