// The menus for the two compartments of a campaign, which must count the same thing.

import { get, set, useValue } from "../core/store.mjs";
import { Select } from "../ui/select.mjs";

const h = React.createElement;

/**
 * Chooses where a campaign moves people from, and where to.
 * @param {object} props
 * @param {readonly ["scenario", "pulses", number]} props.path The campaign's place in the state.
 * @param {{value: string, label: string, group: string, unit: string}[]} props.compartments
 *   `unit` is "" for people.
 */
export function CampaignEnds({ path, compartments }) {
  const { from, to } = useValue(path) ?? {};

  /** @param {unknown} name */
  const unitOf = (name) => compartments.find(({ value }) => value === name)?.unit;
  /** @param {unknown} name */
  const withSameUnit = (name) => compartments.filter(({ unit }) => unit === unitOf(name));

  /**
   * Sets the source, and picks another target if the old one has another unit.
   * @param {string} source
   */
  function setSource(source) {
    const [other] = withSameUnit(source).filter(({ value }) => value !== source);
    const target = unitOf(to) === unitOf(source) ? to : other.value;
    const { ages, ...pulse } = get(path);
    // Only people have ages.
    set(path, { ...pulse, ...(ages && !unitOf(source) && { ages }), from: source, to: target });
  }

  const sources = compartments.filter(({ value }) => withSameUnit(value).length > 1);
  return h(
    "div",
    { className: "change-ends" },
    h(Select, {
      label: "From",
      path: [...path, "from"],
      options: sources,
      store: (_, source) => setSource(String(source)),
    }),
    h(Select, { label: "To", path: [...path, "to"], options: withSameUnit(from) }),
  );
}
