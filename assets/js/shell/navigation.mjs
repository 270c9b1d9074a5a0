// Opens the first page, and links to the others.

import { address, followAddress, goTo } from "../core/address.mjs";
import { startMirrors } from "../core/mirrors.mjs";
import { declareWorkspace, useValue } from "../core/store.mjs";

/** @import { Workspace } from "../core/workspace.d.ts" */

const h = React.createElement;

/**
 * Opens the page that the address names, once Dash has drawn the header.
 * @param {{pages: string[], workspaceKeys: (keyof Workspace)[]}} props The first page is home.
 */
export function Start({ pages, workspaceKeys }) {
  React.useEffect(() => {
    declareWorkspace(workspaceKeys);
    startMirrors();
    followAddress(pages);
  }, []);
  return null;
}

/**
 * A link that opens another page with the same workspace.
 * @param {{page: string, children?: React.ReactNode}} props
 */
export function PageLink({ page, children }) {
  const isCurrent = useValue(["page"]) === page;
  // The address holds the workspace, so it is drawn again with each new link.
  useValue(["live", "link"]);
  /** @param {React.MouseEvent} event */
  function onClick(event) {
    const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey;
    if (opensElsewhere) return;
    event.preventDefault();
    goTo(page);
  }
  const current = isCurrent ? "page" : undefined;
  return h("a", { href: address(page), "aria-current": current, onClick }, children);
}
