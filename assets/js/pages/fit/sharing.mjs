// The link from the Fit page. An upload never enters a link, so a result is shared as on Explore.

import { setLinkMaker, workspaceLink } from "../../core/address.mjs";
import { get, workspace } from "../../core/store.mjs";
import { shownOnExplore } from "./result.mjs";

const WITH_FIT =
  "It opens the fitted curve with its counts on Explore. It leaves out your file and the verdict.";
const WITHOUT_FIT = "It opens the model and its values. It leaves out your file and any fit to it.";

/** The result on screen, unless its values mean too little to pass on. */
function sharedResult() {
  const result = get(["fitResult"]);
  return get(["fit", "step"]) === "result" && !result?.hasFailed ? result : undefined;
}

function makeLink() {
  const result = sharedResult();
  if (!result) return workspaceLink();
  return workspaceLink("explore", { ...workspace(), ...shownOnExplore(result) });
}

/** Starts to make this page's links. */
export function startSharing() {
  setLinkMaker("fit", makeLink, () => (sharedResult() ? WITH_FIT : WITHOUT_FIT));
}
