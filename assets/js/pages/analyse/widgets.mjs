// The widgets of this folder that Python can place in a layout, by these names.

export { PlaneStarts } from "./plane-starts.mjs";
export { ChosenRange, RangeList } from "./spans.mjs";
