// The draft and the workspace: it is sent for the preview, put to use, and shared in a link.

import { goTo, workspaceLink } from "../../core/address.mjs";
import { command, post } from "../../core/server.mjs";
import { get, merge, notify, set, watch, workspace } from "../../core/store.mjs";
import { isInGesture } from "./history.mjs";
import { followScenario, keyOfModelInUse, setModelSeen } from "./opening.mjs";
import { afterConversions, draftForServer, updateTables } from "./requests.mjs";

/** @import { CommandAnswer, Reply } from "../../core/server.mjs" */

const TYPING_PAUSE_MS = 180;

/** Whether the draft is becoming the model in use, which it must then not follow. */
let isBeingPutToUse = false;

/** Copies the draft into the workspace, which asks for a new preview. */
function sendDraft() {
  set(["build"], { ...draftForServer(), lastGood: get(["draftGood"]) });
}

/**
 * Sends the draft at each change, or after a pause while the user types.
 * @returns {() => void} Stops sending.
 */
function sendChanges() {
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  function onChange() {
    updateTables();
    clearTimeout(timer);
    timer = setTimeout(sendDraft, isInGesture() ? TYPING_PAUSE_MS : 0);
  }
  const stopWatching = watch(() => [get(["draft"])], onChange);
  return () => {
    stopWatching();
    clearTimeout(timer);
  };
}

/** Keeps the text of the last draft that ran. The preview shows it while the draft is broken. */
function keepLastGood() {
  const text = get(["live", "good"]);
  if (text) set(["draftGood"], text);
}

function onModelChange() {
  if (!isBeingPutToUse && get(["page"]) === "build") followScenario();
}

/**
 * Makes the draft part of the workspace while the page is open. Other pages need not carry it.
 * @returns {() => void} Takes it out again.
 */
export function attachDraft() {
  const modelInUse = () => [get(["scenario", "model", "source"]) ?? get(["scenario", "model"])];
  const stops = [
    sendChanges(),
    watch(() => [get(["live"])], keepLastGood),
    watch(modelInUse, onModelChange),
  ];
  sendDraft();
  updateTables();
  followScenario();
  return () => {
    stops.forEach((stop) => stop());
    set(["build"], undefined);
  };
}

/** Makes the draft the model in use, and goes to the Explore page. */
export async function putDraftToUse() {
  await afterConversions();
  const used = get(["draft"]);
  sendDraft();
  isBeingPutToUse = true;
  const problem = await command("use_model", null);
  isBeingPutToUse = false;
  const draft = get(["draft"]);
  if (problem || !draft) return;
  // A change of page clears the notices, and the command may have left one.
  const notices = get(["notices"]);
  setModelSeen(true);
  // It may have been typed in while the server was answering.
  set(["draft"], { ...draft, basis: keyOfModelInUse(), isCopy: false, isInUse: draft === used });
  goTo("explore");
  merge({ notices, resets: Date.now() });
}

/**
 * Asks for a link to the workspace as it would be with the draft in use.
 * @returns {Promise<Reply<{link: string}>>}
 */
async function requestLink() {
  /** @type {Reply<CommandAnswer>} */
  const used = await post("command/use_model", {
    workspace: { ...workspace(), build: draftForServer() },
  });
  if (used.problem !== undefined) return { problem: used.problem };
  return post("link", { workspace: used.workspace });
}

/** Gives the address to share from the Build page. It carries the draft, which is on screen. */
export async function draftLink() {
  if (get(["draft", "isCopy"]) !== false) return workspaceLink();
  await afterConversions();
  const { link, problem } = await requestLink();
  if (problem === undefined) return `${location.origin}${location.pathname}#${link}`;
  notify(`A link needs a model that runs; “Save” keeps any draft. ${problem}`, "error");
  return undefined;
}
