// Whom an intervention or a campaign is for, and which contacts it cuts.

import { set, useValue } from "../core/store.mjs";
import { Select } from "../ui/select.mjs";

/** @import { ChangePath } from "./field-props.d.ts" */

const h = React.createElement;

/**
 * Chooses a change's bands, and its setting if it has one. Without ages it shows nothing.
 * @param {object} props
 * @param {ChangePath} props.path
 * @param {string[]} [props.notPeople] The compartments that have no ages.
 */
export function ChangeBands({ path, notPeople = [] }) {
  const change = useValue(path);
  const hasAges = Boolean(useValue(["scenario", "ages"]));
  const { labels = [], settings = [] } = useValue(["live", "ages"]) ?? {};
  if (!change || !hasAges || !labels.length) return null;
  if ("from" in change && notPeople.includes(change.from)) return null;
  const chosen = change.ages ?? [];

  /** @param {string[]} bands */
  function store(bands) {
    set([...path, "ages"], bands.length % labels.length ? bands : undefined);
  }
  const chips = labels.map((label) => {
    const isChosen = chosen.includes(label);
    const next = labels.filter((each) => (each === label ? !isChosen : chosen.includes(each)));
    return h("button", { key: label, "aria-pressed": isChosen, onClick: () => store(next) }, label);
  });
  const all = h("button", { "aria-pressed": !chosen.length, onClick: () => store([]) }, "All");
  return h(
    "div",
    { className: "change-bands" },
    "setting" in change &&
      h(Select, { label: "Where", path: [...path, "setting"], options: settings }),
    h("div", { className: "chips", role: "group", "aria-label": "Who it is for" }, all, chips),
  );
}
