// A button that names a country, and the dialog in which another is searched for.

import { Sheet } from "../ui/sheet.mjs";
import { matchingCountries } from "./country-search.mjs";

/** @import { Country } from "./country-search.mjs" */

const h = React.createElement;
const KEY_STEPS = new Map([
  ["ArrowDown", 1],
  ["ArrowUp", -1],
  ["PageDown", 10],
  ["PageUp", -10],
]);

/**
 * Looks like a menu, and opens the search on a click or on the first letter typed.
 * @param {object} props
 * @param {readonly Country[]} props.countries
 * @param {string} [props.code] The chosen country.
 * @param {string} props.text What the button says.
 * @param {(code: string) => void} props.onChoose
 * @param {React.ReactNode} [props.children] Follows the button in its row.
 */
export function CountryPicker({ countries, code, text, onChoose, children }) {
  const id = React.useId();
  const [firstLetter, openWith] = React.useState(/** @type {string | null} */ (null));
  /** @param {React.KeyboardEvent} event */
  function onKeyDown(event) {
    const isLetter = /^\p{L}$/u.test(event.key) && !event.ctrlKey && !event.metaKey;
    if (event.altKey || !(isLetter || event.key === "ArrowDown")) return;
    event.preventDefault();
    openWith(isLetter ? event.key : "");
  }
  const button = {
    id,
    className: "country",
    "aria-haspopup": /** @type {const} */ ("dialog"),
    "aria-label": `Country: ${text}`,
    onClick: () => openWith(""),
    onKeyDown,
  };
  const onClose = () => openWith(null);
  return h(
    "div",
    { className: "select" },
    h("label", { htmlFor: id }, "Country"),
    h("button", button, text),
    children,
    firstLetter !== null && h(CountryDialog, { countries, code, firstLetter, onChoose, onClose }),
  );
}

/**
 * A box to type in, over the list of the countries that match.
 * @param {object} props
 * @param {readonly Country[]} props.countries
 * @param {string} [props.code] The chosen country.
 * @param {string} [props.firstLetter]
 * @param {(code: string) => void} props.onChoose
 * @param {() => void} props.onClose
 * @param {React.ReactNode} [props.children] Says why a country is needed.
 */
export function CountryDialog({ countries, code, firstLetter = "", onChoose, onClose, children }) {
  const id = React.useId();
  /** @type {React.RefObject<HTMLInputElement>} */
  const box = React.useRef(null);
  const [typed, setTyped] = React.useState(firstLetter);
  const [wanted, setWanted] = React.useState(firstLetter ? undefined : code);
  const found = matchingCountries(countries, typed);
  const active = found.find(({ value }) => value === wanted) ?? found.at(0);
  const activeId = active && `${id}-${active.value}`;
  React.useEffect(() => box.current?.focus(), []);
  React.useEffect(() => {
    document.getElementById(activeId ?? "")?.scrollIntoView({ block: "nearest" });
  }, [activeId]);

  /** @param {Country} country */
  function choose({ value }) {
    box.current?.closest("dialog")?.close();
    onChoose(value);
  }
  /** @param {React.KeyboardEvent} event */
  function onKeyDown(event) {
    const step = KEY_STEPS.get(event.key);
    if (!active || !(step || event.key === "Enter")) return;
    event.preventDefault();
    if (!step) return choose(active);
    const place = Math.min(Math.max(found.indexOf(active) + step, 0), found.length - 1);
    setWanted(found[place].value);
  }
  const input = h("input", {
    ref: box,
    type: "text",
    role: "combobox",
    value: typed,
    placeholder: "Type any part of a name",
    autoComplete: "off",
    spellCheck: false,
    "aria-label": "Search for a country",
    "aria-expanded": true,
    "aria-autocomplete": "list",
    "aria-controls": id,
    "aria-activedescendant": activeId,
    onKeyDown,
    onChange({ target }) {
      setTyped(target.value);
      setWanted(undefined);
    },
  });
  const items = found.map((country) => {
    const { value, label } = country;
    const look = { id: `${id}-${value}`, role: "option", "aria-selected": country === active };
    return h("li", { key: value, ...look, onClick: () => choose(country) }, label);
  });
  const count = countInWords(found.filter(({ value }) => value).length);
  return h(
    Sheet,
    { title: "Choose a country", className: "country-search", onClose },
    children,
    input,
    h("p", { className: "hint", role: "status" }, count),
    h("ul", { id, role: "listbox", "aria-label": "Countries" }, items),
  );
}

/** @param {number} count */
function countInWords(count) {
  if (count === 0) return "No country has that in its name.";
  return count === 1 ? "1 country" : `${count} countries`;
}
