// Opens the first page, and links to the others.

import { address, followAddress, goTo } from "../core/address.mjs";
import { startMirrors } from "../core/mirrors.mjs";
import { declareWorkspace, useValue } from "../core/store.mjs";

export function Start(props) {
  React.useEffect(() => {
    declareWorkspace(props.workspaceKeys);
    startMirrors();
    followAddress(props.pages);
  }, []);
  return null;
}

export function PageLink({ page, children }) {
  const isCurrent = useValue(["page"]) === page;
  useValue(["live", "link"]);
  function onClick(event) {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    goTo(page);
  }
  return React.createElement(
    "a",
    { href: address(page), "aria-current": isCurrent ? "page" : undefined, onClick },
    children,
  );
}
