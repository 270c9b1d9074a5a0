// Puts data on the Fit page, and takes them off it.

import { get, merge, notify, set } from "../../core/store.mjs";
import { forgetRequest, rememberRequest } from "./recovery.mjs";
import { forgetUpload, requestData } from "./requests.mjs";

let latestLoad = 0;

/**
 * Replaces the page's data. If the user asks for others meanwhile, those win.
 * @param {string} route The address after /_epidash/fit/.
 * @param {string} waitingText What the page says until the data are there.
 * @param {Blob} [file]
 */
export async function loadData(route, waitingText, file) {
  const thisLoad = ++latestLoad;
  merge({ fitLoading: waitingText, notices: [] });
  // A copy, since the file may have changed on disk by the time that it is needed again.
  const body = await file?.arrayBuffer().catch(() => file);
  const reply = await requestData(route, body);
  if (thisLoad !== latestLoad) return forgetUpload("fit" in reply ? reply.fit.source : undefined);
  set(["fitLoading"], undefined);
  if ("problem" in reply) return notify(reply.problem, "error");
  if (get(["fit", "source"])) leaveData();
  rememberRequest(route, body, reply.fit.source);
  merge({ ...reply, fitResult: undefined, resets: Date.now(), edits: (get(["edits"]) ?? 0) + 1 });
}

/**
 * Loads the user's file, unless it is too large.
 * @param {Blob} file
 * @param {string} name
 * @param {number} maxBytes
 */
export function uploadFile(file, name, maxBytes) {
  if (file.size > maxBytes) {
    const limit = inMegabytes(maxBytes);
    notify(`${name} is over ${limit}, the limit. Keep only the rows that you need.`, "error");
    return;
  }
  loadData(`upload?name=${encodeURIComponent(name)}`, `Sending ${name}…`, file);
}

/** Forgets the data and their fit, also on the server. The date of day 0 belonged to them too. */
export function leaveData() {
  forgetUpload(get(["fit", "source"]));
  forgetRequest();
  const { start_date, ...scenario } = get(["scenario"]);
  // The live answer still holds the file's first rows.
  const { data, ...live } = get(["live"]);
  merge({ scenario, live, fit: undefined, fitResult: undefined });
}

/**
 * Writes a size as "20 MB".
 * @param {number} bytes
 */
export const inMegabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
