// The widgets of this folder that Python can place in a layout, by these names.

export { ChosenRange, RangeList } from "./parameter-ranges.mjs";
export { PlaneStarts } from "./plane-starts.mjs";
export { ViewTabs } from "./view-tabs.mjs";
