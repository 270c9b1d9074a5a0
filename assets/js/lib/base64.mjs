// Base64, in which arrays and files travel inside JSON.

/**
 * Decodes Base64 text. It uses a plain loop for speed, since it runs at each step of a drag.
 * @param {string} encoded
 * @returns {Uint8Array<ArrayBuffer>}
 */
export function decodeBase64(encoded) {
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/**
 * Reads a file as Base64 text.
 * @param {Blob} file
 * @returns {Promise<string>} Rejects if the file cannot be read.
 */
export function readAsBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/**
 * Unpacks a file that was compressed with zlib, and then written in base64.
 * @param {string} text
 * @param {string} type Its media type.
 */
export function unpacked(text, type) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length).map((_, index) => letters.charCodeAt(index));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream, { headers: { "Content-Type": type } }).blob();
}
