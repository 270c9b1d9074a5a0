// Saving files to the user's computer.

// The browser may ask the user where to save before it reads the content.
const KEEP_BLOB_MS = 60000;

/**
 * Saves what an address holds.
 * @param {string} address A data address, or one on this server.
 * @param {string} name The file's name.
 */
export function downloadAddress(address, name) {
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
}

/**
 * Saves content that is in memory.
 * @param {Blob} blob
 * @param {string} name The file's name.
 */
export function downloadBlob(blob, name) {
  const address = URL.createObjectURL(blob);
  downloadAddress(address, name);
  setTimeout(() => URL.revokeObjectURL(address), KEEP_BLOB_MS);
}
