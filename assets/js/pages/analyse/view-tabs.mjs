// The Analyse page's tabs, and the switch between the views of the open tab.

import { set, useValue } from "../../core/store.mjs";
import { Segmented } from "../../ui/controls.mjs";

/** @import { Path } from "../../core/state.d.ts" */

/** @typedef {{label: string, views: {value: string, label: string}[]}} Tab */

const h = React.createElement;

/**
 * The state holds only the open view, and the open tab is the one that has that view.
 * A tab opens the view that the user last saw in it.
 * @param {{path: Path, tabs: Tab[]}} props
 */
export function ViewTabs({ path, tabs }) {
  /** @type {string} */
  const view = useValue(path);
  const lastViews = React.useRef(/** @type {Map<string, string>} */ (new Map())).current;
  const ownTab = tabs.find((tab) => tab.views.some(({ value }) => value === view));
  const openTab = ownTab ?? tabs[0];
  React.useEffect(() => {
    if (ownTab) lastViews.set(ownTab.label, view);
  }, [lastViews, ownTab, view]);

  const buttons = tabs.map(({ label, views }) => {
    const onClick = () => set(path, lastViews.get(label) ?? views[0].value);
    return h("button", { key: label, "aria-pressed": label === openTab.label, onClick }, label);
  });
  return h(
    "div",
    { className: "view-tabs" },
    h("div", { className: "tabs", role: "group", "aria-label": "Topic" }, buttons),
    h(Segmented, { label: "View", path, options: openTab.views }),
  );
}
