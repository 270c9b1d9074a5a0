// The widgets of this folder that Python can place in a layout, by these names.

export { Course } from "./course.mjs";
export { Handles } from "./handles.mjs";
export { RemoveObserved } from "./observed.mjs";
export { IndicatorCard } from "./indicator-card.mjs";
export { PlanDialog } from "./plan-dialog.mjs";
export { PlanPanel } from "./plan-panel.mjs";
