// The items of the "Add an intervention" menu: the named ones, and a form for any other.

import { useValue } from "../core/store.mjs";
import { CloseMenu } from "../ui/menu.mjs";
import { addChange } from "./change-card.mjs";

/** @import { Option } from "../ui/select.mjs" */

const h = React.createElement;

/**
 * Lists the named interventions and "Custom…", which opens the form in their place.
 * @param {object} props
 * @param {{value: string, label: string, help: string}[]} props.named
 * @param {Option[]} props.parameters
 */
export function ChangeChoices({ named, parameters }) {
  const closeMenu = React.useContext(CloseMenu);
  const [isCustom, setCustom] = React.useState(false);
  const [showsRest, setShowsRest] = React.useState(false);
  const byAge = useValue(["live", "ages", "measures"]) ?? [];

  /** @param {string} choice */
  function add(choice) {
    closeMenu();
    addChange(choice);
  }
  if (isCustom) return h(CustomForm, { parameters, add });
  // With those by age, the model's own wait behind one item, which keeps the menu short.
  const rest = byAge.length && named.length > 2 ? named.slice(1) : [];
  const first = [...byAge, ...named.filter((each) => !rest.includes(each))];
  const items = (showsRest ? rest : first).map(({ value, label, help }, index) =>
    h(Item, { key: value, label, help, autoFocus: showsRest && !index, onClick: () => add(value) }),
  );
  if (rest.length && !showsRest) {
    const help = rest.map(({ label }) => label).join(", ");
    items.push(h(Item, { key: "rest", label: "More…", help, onClick: () => setShowsRest(true) }));
  }
  const help = "Change any value, or move people between compartments.";
  const custom = h(Item, { label: "Custom…", help, onClick: () => setCustom(true) });
  return h(React.Fragment, null, items, custom);
}

/** @param {{label: string, help: string, autoFocus?: boolean, onClick: () => void}} props */
function Item({ label, help, autoFocus, onClick }) {
  const described = { "aria-label": label, "aria-description": help };
  return h("button", { ...described, autoFocus, onClick }, label, h("small", null, help));
}

/** @param {{parameters: Option[], add: (choice: string) => void}} props */
function CustomForm({ parameters, add }) {
  const [name, setName] = React.useState(parameters[0]?.value);
  const id = React.useId();
  /** @param {React.ChangeEvent<HTMLSelectElement>} event */
  const onChange = ({ target }) => setName(target.value);
  const options = parameters.map(({ value, label }) =>
    h("option", { key: String(value), value: String(value) }, label),
  );
  const ofParameter = h(
    React.Fragment,
    null,
    h("label", { htmlFor: id }, "Value to change"),
    h("select", { id, autoFocus: true, onChange }, options),
    h("button", { onClick: () => add(`parameter:${name}`) }, "Change it from a day"),
    h("button", { onClick: () => add(`series:${name}`) }, "Give it day by day"),
    h("hr"),
  );
  return h(
    React.Fragment,
    null,
    parameters.length > 0 && ofParameter,
    h("button", { onClick: () => add("pulse") }, "Move a share of people at once"),
  );
}
