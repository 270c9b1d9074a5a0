// The Fit page's own requests. epidash/web/pages/fit/routes.py answers them.

import { base } from "../../core/base.mjs";
import { send } from "../../core/connection.mjs";
import { post } from "../../core/server.mjs";

/** @import { LoadedData, Source } from "./state.d.ts" */

// A large file on a slow line takes far longer than any other request.
const UPLOAD_TIMEOUT_MS = 180000;

/** @param {string} route */
const addressOf = (route) => `${base()}_epidash/fit/${route}`;

/**
 * Sends a file to the server, or has it open an example or a public series.
 * @param {string} route The address after /_epidash/fit/.
 * @param {BodyInit} [body] The file.
 * @returns {Promise<LoadedData | {problem: string}>}
 */
export async function requestData(route, body) {
  try {
    const response = await fetch(addressOf(route), {
      method: "POST",
      headers: { "Content-Type": "application/octet-stream" },
      body,
      signal: AbortSignal.timeout(UPLOAD_TIMEOUT_MS),
    });
    if (!response.ok) return { problem: `The server answered with error ${response.status}.` };
    return await response.json();
  } catch {
    return { problem: "The data could not be sent. Check the connection, and try again." };
  }
}

/**
 * Asks whether the server still has an upload.
 * It does not wait for a server that is away, because the caller must learn of an outage.
 * @param {string} token
 * @returns {Promise<boolean | undefined>} Undefined if the server cannot tell just now.
 */
export async function isUploadKept(token) {
  try {
    const response = await send(addressOf("keep"), {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ token }),
    });
    /** @type {{isKept?: boolean}} */
    const { isKept } = await response.json();
    return isKept;
  } catch {
    return undefined;
  }
}

/**
 * Has the server delete an upload. If the server is away, the request waits for it.
 * @param {Source | undefined} source
 */
export function forgetUpload(source) {
  if (source?.token) post("fit/forget", { token: source.token }, { keepalive: true });
}
