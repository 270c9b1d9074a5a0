// The section "Ages and groups": the bands, the values by band, and where the data come from.

import { command } from "../core/server.mjs";
import { useValue } from "../core/store.mjs";
import { BandValues } from "./band-values.mjs";
import { PasteGroups } from "./paste-groups.mjs";

/** @import { BandParameter } from "./band-values.mjs" */

const h = React.createElement;
const WHILE_OFF = "Switch on “By age” beside the country, or give groups such as towns.";
const SYNTHETIC = "The contacts are synthetic estimates (Prem and others), not surveys.";

/**
 * @param {object} props
 * @param {number[]} props.edges The ages above 0 at which a band can start.
 * @param {BandParameter[]} props.parameters
 */
export function AgeSettings({ edges, parameters }) {
  const ages = useValue(["scenario", "ages"]);
  const [isPasting, setPasting] = React.useState(false);
  const words = ages?.contacts ? "Edit my groups and contacts…" : "Paste my own groups…";
  const toCountry = { className: "link", onClick: () => command("use_country_ages", null) };
  return h(
    "div",
    { className: "age-settings" },
    !ages && h("p", { className: "hint" }, WHILE_OFF),
    ages?.bands && h(BandEdges, { edges, chosen: ages.bands }),
    ages && h(BandValues, { parameters }),
    ages && !ages.contacts && h("p", { className: "hint" }, SYNTHETIC),
    h("button", { className: "link", onClick: () => setPasting(true) }, words),
    ages?.contacts && h("button", toCountry, "Use the country's ages and contacts"),
    isPasting && h(PasteGroups, { onClose: () => setPasting(false) }),
  );
}

/** @param {{edges: number[], chosen: number[]}} props */
function BandEdges({ edges, chosen }) {
  const id = React.useId();
  const buttons = edges.map((age) => {
    const onClick = () => command("toggle_band", age);
    return h("button", { key: age, "aria-pressed": chosen.includes(age), onClick }, age);
  });
  return h(
    React.Fragment,
    null,
    h("div", { id }, "A new band starts at age"),
    h("div", { className: "chips band-edges", role: "group", "aria-labelledby": id }, buttons),
  );
}

/** Cites the data behind the run's ages, as items of the list of sources. */
export function AgeSources() {
  const sources = useValue(["live", "ages", "sources"]) ?? [];
  return sources.map((source) => h("li", { key: source }, source));
}
