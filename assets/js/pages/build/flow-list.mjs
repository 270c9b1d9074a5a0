// The flows that were found in equations, as a list to read.

/** @import { FlowInWords } from "./types.d.ts" */

const h = React.createElement;

/** @param {{flows: FlowInWords[]}} props */
export function FlowList({ flows }) {
  const items = flows.map(({ from, to, rate, kind }, index) =>
    h(
      "li",
      { key: index },
      h("span", null, `${from} → ${to}`),
      h("span", null, h("code", null, rate), kind && h("b", null, kind)),
    ),
  );
  return h("ul", { className: "flow-list", "aria-label": "Flows understood" }, items);
}
