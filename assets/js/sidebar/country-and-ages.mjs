// The row with the scenario's country, and the switch that splits the run by age.

import { command } from "../core/server.mjs";
import { useValue } from "../core/store.mjs";
import { CountryDialog, CountryPicker } from "./country-picker.mjs";
import { PasteGroups } from "./paste-groups.mjs";

/** @import { Country } from "./country-search.mjs" */

const h = React.createElement;
const NONE = { value: "", label: "As in the preset" };
const WHY = "Ages and contacts come from a country. It also sets the population.";

/**
 * Chooses the country, and switches ages on and off. Without a country, the switch asks for one.
 * @param {object} props
 * @param {Country[]} props.countries
 * @param {Record<string, string>} props.presetCountries The country of each preset that has one.
 */
export function CountryAndAges({ countries, presetCountries }) {
  const code = useValue(["scenario", "country"]) ?? "";
  const ofPreset = presetCountries[useValue(["scenario", "preset"]) ?? ""];
  const isChanged = useValue(["live", "changedChoices", "country"]);
  const ages = useValue(["scenario", "ages"]);
  const [dialog, setDialog] = React.useState(/** @type {"country" | "groups" | null} */ (null));
  /** @type {React.RefObject<HTMLButtonElement>} */
  const theSwitch = React.useRef(null);

  function onSwitch() {
    if (ages) command("switch_ages_off", null);
    else if (code || ofPreset) command("use_country_ages", null);
    else setDialog("country");
  }
  function onClose() {
    setDialog(null);
    // The second dialog cannot give the focus back, because the first has gone.
    theSwitch.current?.focus();
  }
  const asking = h(
    CountryDialog,
    { countries, onClose, onChoose: (chosen) => command("use_country_ages", chosen) },
    h("p", null, WHY),
    h("button", { className: "link", onClick: () => setDialog("groups") }, "Paste my own groups…"),
  );
  /** @param {string} value */
  const nameOf = (value) => countries.find((each) => each.value === value)?.label;
  const name = nameOf(code) ?? (ages?.bands && nameOf(ofPreset)) ?? NONE.label;
  const look = { className: "switch", role: "switch", "aria-checked": Boolean(ages) };
  return h(
    CountryPicker,
    {
      countries: [NONE, ...countries],
      code,
      text: code && isChanged ? `${name} (changed)` : name,
      onChoose: (chosen) => command("choose_country", chosen),
    },
    h(
      "button",
      { ...look, ref: theSwitch, onClick: onSwitch },
      ages?.shares ? "By group" : "By age",
    ),
    dialog === "country" && asking,
    dialog === "groups" && h(PasteGroups, { onClose }),
  );
}
