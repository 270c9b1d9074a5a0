// The questions about the disease and the population. The server's commands edit the scenario,
// and the answer is then noted beside the data.

import { command } from "../../core/server.mjs";
import { get, set, useValue } from "../../core/store.mjs";
import { format } from "../../lib/numbers.mjs";
import { CountryPicker } from "../../sidebar/country-picker.mjs";
import { NumberField } from "../../ui/field.mjs";
import { Select } from "../../ui/select.mjs";

/** @import { Country } from "../../sidebar/country-search.mjs" */
/** @import { Option, OptionValue } from "../../ui/select.mjs" */
/** @import { Question, Questions } from "./setup.d.ts" */

const h = React.createElement;
const DISEASE = /** @type {const} */ (["fit", "answers", "disease"]);
// Stands for the scenario from Explore, as OWN_SCENARIO does in questions.py.
const OWN_SCENARIO = "/own";

/**
 * One question with its controls, marked as answered, as next, or as still to come.
 * @param {React.PropsWithChildren<{name: Question, title: string}>} props
 */
export function FitQuestion({ name, title, children }) {
  const open = useValue(["live", "questions", "open"]);
  if (!open) return null;
  const state = open[0] === name ? "next" : open.includes(name) ? "open" : "answered";
  const mark = h("span", { role: "img", "aria-label": state === "answered" ? "Answered" : "Open" });
  return h(
    "section",
    { className: "fit-question", "data-state": state },
    h("h2", null, title, mark),
    children,
  );
}

/** @param {OptionValue} value A preset's id, or `OWN_SCENARIO`. */
async function chooseDisease(value) {
  const problem = value !== OWN_SCENARIO && (await command("fit_disease", value));
  if (!problem) set(DISEASE, String(value));
}

/** @param {OptionValue} modelId */
async function chooseModel(modelId) {
  const problem = await command("fit_model", modelId);
  if (problem) return;
  // A model that the preset does not cover makes the scenario the user's own.
  if (get(DISEASE) !== get(["scenario", "preset"])) set(DISEASE, OWN_SCENARIO);
}

/**
 * Chooses a preset and its model, or keeps the scenario from Explore.
 * @param {{presets: Option[]}} props
 */
export function FitDisease({ presets }) {
  const questions = useValue(["live", "questions"]);
  if (!questions) return null;
  const { disease, suggestedPreset: suggested, ownLabel, models } = questions;
  return h(
    React.Fragment,
    null,
    !disease && suggested && suggestion(suggested.label, () => chooseDisease(suggested.value)),
    h(Select, {
      label: "Disease",
      path: ["live", "questions", "disease"],
      options: [{ value: OWN_SCENARIO, label: ownLabel }, ...presets],
      otherwise: "Choose…",
      store: (_, value) => chooseDisease(value),
    }),
    h(Select, {
      label: "Model",
      path: ["scenario", "model"],
      options: models,
      otherwise: "Your own model",
      store: (_, value) => chooseModel(value),
    }),
    h("p", { className: "hint" }, "This sets the model, and how long each stage of illness lasts."),
  );
}

/** Offers a model that can be compared with the counts, where the present one cannot. */
export function FitOtherModel() {
  const other = useValue(["live", "otherModel"]);
  if (!other) return null;
  const onClick = () => chooseModel(other.value);
  return h("button", { className: "primary", onClick }, `Use “${other.label}”`);
}

/** Notes that the scenario's population is the one that the user wants. */
function keepPopulation() {
  const population = get(["scenario", "population"]);
  const place = get(["live", "questions", "place"]);
  set(["fit", "answers"], { ...get(["fit", "answers"]), population, place });
}

/**
 * @param {"fit_country" | "fit_population"} name The command.
 * @param {OptionValue | undefined} value
 */
async function choosePopulation(name, value) {
  if (!(await command(name, value))) keepPopulation();
}

/**
 * Chooses a country, or takes a typed number.
 * @param {{countries: Country[], most: number}} props
 */
export function FitPopulation({ countries, most }) {
  const questions = useValue(["live", "questions"]);
  const population = useValue(["scenario", "population"]);
  const isOtherSize = useValue(["live", "changedChoices", "country"]);
  const code = useValue(["scenario", "country"]);
  if (!questions) return null;
  const isOpen = questions.open.includes("population");
  // Until it is chosen for these data, the scenario's country is not shown.
  const shown = isOpen || isOtherSize ? undefined : countries.find(({ value }) => value === code);
  return h(
    React.Fragment,
    null,
    isOpen && populationOffers(questions, population),
    h(CountryPicker, {
      countries,
      code: shown?.value,
      text: shown?.label ?? (isOpen ? "Choose…" : "None"),
      onChoose: (chosen) => choosePopulation("fit_country", chosen),
    }),
    h(NumberField, {
      label: "Or a number",
      unit: "people",
      show: "count",
      limits: [2, most],
      optional: isOpen,
      value: isOpen ? undefined : population,
      onValue: (value) => value && choosePopulation("fit_population", value),
    }),
  );
}

/**
 * Suggests the file's country, and offers to keep the population of the user's own scenario.
 * @param {Questions} questions
 * @param {number} population
 */
function populationOffers({ suggestedCountry: country, place, disease }, population) {
  const unknownPlace = `The counts are from “${place}”, whose population epidash does not know.`;
  const keep = `Keep my scenario's ${format(population, true)} people`;
  return h(
    React.Fragment,
    null,
    country && suggestion(country.label, () => choosePopulation("fit_country", country.value)),
    !country && place && h("p", { className: "hint" }, unknownPlace),
    disease === OWN_SCENARIO && h("button", { className: "link", onClick: keepPopulation }, keep),
  );
}

/**
 * A button that takes what the file suggests.
 * @param {string} label
 * @param {() => void} onClick
 */
function suggestion(label, onClick) {
  return h(
    "div",
    { className: "fit-suggestion" },
    h("span", null, "The file suggests"),
    h("button", { onClick }, label),
  );
}
