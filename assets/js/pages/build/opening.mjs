// Opens a new draft: a blank model, a file, a built-in model or the model in use.

import { goTo } from "../../core/address.mjs";
import { post } from "../../core/server.mjs";
import { get, notify, set } from "../../core/store.mjs";
import { readAsBase64 } from "../../lib/base64.mjs";
import { replaceDraft } from "./history.mjs";

/** @import { Reply } from "../../core/server.mjs" */
/** @import { Scenario } from "../../core/workspace.d.ts" */
/** @import { OpenedDraft } from "./types.d.ts" */

/**
 * @typedef {object} Origin Where a new draft comes from.
 * @property {number} [basis] The key of its model.
 * @property {boolean} [isAutomatic] Whether it follows the scenario, and the user did not ask.
 */

let lastRequest = 0;

/**
 * Gives a short stand-in for a model, whose text may be long. The tab's storage keeps these.
 * @param {Scenario["model"] | undefined} model
 */
function keyOf(model) {
  let hash = 0;
  for (const letter of JSON.stringify(model ?? null)) {
    hash = (Math.imul(hash, 31) + (letter.codePointAt(0) ?? 0)) | 0;
  }
  return hash;
}

export const keyOfModelInUse = () => keyOf(get(["scenario", "model"]));

/**
 * Records whether this page has opened the model in use.
 * @param {boolean} isSeen
 */
export function setModelSeen(isSeen) {
  const key = keyOfModelInUse();
  const others = (get(["modelsSeen"]) ?? []).filter((each) => each !== key);
  set(["modelsSeen"], isSeen ? [...others, key] : others);
}

/**
 * Replaces the draft with a text and its tables, in the form that is on screen.
 * @param {OpenedDraft} opened
 * @param {Origin} [origin]
 */
export function openDraft({ source, tables }, { basis, isAutomatic = false } = {}) {
  const old = get(["draft"]);
  const isInUse = isAutomatic && old?.isInUse && old.basis === basis;
  const isShownAsText = old && !old.tables;
  const isCopy = isAutomatic && !isInUse;
  const draft = { source, tables: isShownAsText ? undefined : tables, basis, isInUse, isCopy };
  setModelSeen(true);
  set(["draftGood"], undefined);
  // No work is lost here, so there is nothing to undo.
  if (isAutomatic && (old?.isCopy || isInUse)) return set(["draft"], draft);
  replaceDraft(draft);
  if (old && !old.isCopy) notify("Your earlier draft is replaced. Undo brings it back.");
}

/**
 * Asks the server for a new draft and opens it. An automatic one gives way to typing.
 * @param {"blank" | "file" | "scenario"} start
 * @param {object} body
 * @param {Origin} [origin]
 */
async function requestDraft(start, body, origin = {}) {
  const request = ++lastRequest;
  const before = get(["draft"]);
  /** @type {Reply<OpenedDraft>} */
  const reply = await post(`build/${start}`, body);
  const now = get(["draft"]);
  const isEditedMeanwhile = now && now !== before && !now.isCopy && !now.isInUse;
  if (request !== lastRequest || (origin.isAutomatic && isEditedMeanwhile)) return;
  if (reply.problem === undefined) openDraft(reply, origin);
  else notify(reply.problem, "error");
}

export const openBlank = () => requestDraft("blank", {});

/**
 * Opens a scenario's model, with the scenario's values as its defaults.
 * @param {Pick<Scenario, "model">} scenario
 * @param {Pick<Origin, "isAutomatic">} [how]
 */
export function openScenario(scenario, { isAutomatic } = {}) {
  return requestDraft("scenario", { scenario }, { basis: keyOf(scenario.model), isAutomatic });
}

/**
 * Opens a model file.
 * @param {File} file
 * @param {number} maxBytes
 */
export function openFile(file, maxBytes) {
  // One byte over the limit is enough for the server to refuse it in its own words.
  return readAsBase64(file.slice(0, maxBytes + 1)).then(
    (content) => requestDraft("file", { file: content }),
    () => notify(`${file.name} could not be read.`, "error"),
  );
}

/**
 * Opens the model in use with its present values, unless that would push the user's work aside.
 * Only an own model that is new to this tab may do that, as when it arrives in a link.
 */
export function followScenario() {
  const draft = get(["draft"]);
  const key = keyOfModelInUse();
  const isOwn = get(["scenario", "model", "source"]) !== undefined;
  const isNew = isOwn && !get(["modelsSeen"])?.includes(key);
  const isSame = draft?.isInUse && draft.basis === key;
  if (!draft || draft.isCopy || isNew || isSame) {
    openScenario(get(["scenario"]), { isAutomatic: true });
  }
}

/** Goes to the Build page, and has it open the model in use unless the draft came from it. */
export function editModelInUse() {
  if (get(["draft", "basis"]) !== keyOfModelInUse()) setModelSeen(false);
  goTo("build");
}
