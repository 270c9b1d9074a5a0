"""Rewrite the tables in models.md from the model, preset and country files.

Run `python docs/generate.py` after changing one of those files.
"""

import math
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

# Describe this checkout, whether or not some copy of the package is installed.
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from epidash.models.definition import Model
from epidash.models.library import all_models, get_model
from epidash.models.parts import Measure, Quantity
from epidash.simulation.countries import country_table
from epidash.simulation.presets import Preset, all_presets, presets_covering

PAGE = Path(__file__).with_name("models.md")
START = "<!-- Start of the part that docs/generate.py writes. -->"
END = "<!-- End of the part that docs/generate.py writes. -->"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    cells = ([cell.replace("|", "\\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def number(value: float) -> str:
    if math.isinf(value):
        return "∞"
    return f"{value:,.0f}" if value >= 1000 else f"{value:.5g}"


def shown(quantity: Quantity, *values: float) -> str:
    """One value, or the two ends of a range, in the unit that the page shows."""
    numbers = " to ".join(map(number, sorted(map(quantity.shown, values))))
    unit = quantity.shown_unit
    return f"{numbers}%" if unit == "%" else f"{numbers} {unit}"


def stored(quantity: Quantity, value: float) -> str:
    """A value as a scenario holds it, followed by what the page shows where that differs."""
    if quantity.show == "value":
        return number(value)
    return f"{number(value)} ({shown(quantity, value)})"


def start(initial: Mapping[str, float | str] | None) -> str:
    amounts = (initial or {}).items()
    return ", ".join(f"{c} = {x if isinstance(x, str) else number(x)}" for c, x in amounts)


def effect(measure: Measure) -> str:
    if not measure.parameter:
        return f"moves {measure.fraction:.0%} of {measure.source} to {measure.target}"
    change = f"= {measure.value:g}" if measure.factor is None else f"× {measure.factor:g}"
    return f"{code(measure.parameter)} {change}"


def compartment(model: Model, name: str) -> str:
    """Its label, with its unit if it does not count people and any start that the model gives."""
    own = model.compartments[name]
    unit = f", in {model.unit(name)}" if model.unit(name) else ""
    built_in = f", from {code([own.start.text])} on day 0" if own.start else ""
    return f"{name}: {own.label}{unit}{built_in}"


def model_section(model_id: str, model: Model) -> Iterator[str]:
    yield f"### `{model_id}`"
    yield f"**{model.name}.** {model.summary}"
    compartments = "; ".join(compartment(model, name) for name in model.compartments)
    defaults = model.defaults
    population = number(defaults.population)
    beds = []
    if defaults.beds_per_1000 is not None:
        free = 1 if defaults.beds_free is None else defaults.beds_free
        beds = [f"Hospital beds: {defaults.beds_per_1000:g} per 1,000 people, {free:.0%} free."]
    amount = "People" if len(model.people) == len(model.compartments) else "Amount"
    facts = [
        f"Compartments. {compartments}.",
        f"Rates are per {model.time_unit}.",
        f"R0 counts {', '.join(model.infected)} as infected.",
        f"Prevalence is {' + '.join(model.prevalence)}.",
        f"Defaults: {population} people, {start(defaults.initial)}, {defaults.days:,} days.",
        *beds,
        *model.notes,
        *(f"Source: {source}" for source in model.sources),
    ]
    yield "\n".join(f"- {fact}" for fact in facts)
    yield table(
        ["Flow", f"{amount} a {model.time_unit}", "Meaning", "Counted as"],
        ([f.arrow, code([f.rate.text]), f.label, f.kind or ""] for f in model.flows),
    )
    yield table(
        ["Parameter", "Label", "Default", "Slider", "Meaning"],
        (
            [code([name]), p.label, stored(p, p.default), shown(p, *p.range), p.help]
            for name, p in model.parameters.items()
        ),
    )
    if model.derived:
        yield table(
            ["Derived", "Formula", "Meaning"],
            ([code([name]), code([d.formula.text]), d.help] for name, d in model.derived.items()),
        )
    if model.measures:
        yield table(
            ["Ready-made intervention", "Effect"], ([m.name, effect(m)] for m in model.measures)
        )


def preset_section(preset_id: str, preset: Preset) -> Iterator[str]:
    yield f"### `{preset_id}`"
    yield f"**{preset.name}** ({preset.status}). Source: {preset.source}."
    if preset.note:
        yield preset.note
    place = [f"Population: {number(preset.population)}."] if preset.population else []
    place += [f"Country: {preset.country}."] if preset.country else []
    if place:
        yield " ".join(place)
    rows = []
    for model_id, own in preset.models.items():
        model = get_model(model_id)
        values = preset.parameters_for(model_id)
        parameters = (
            f"`{name}` {stored(parameter, values[name])}"
            for name, parameter in model.parameters.items()
            if name in values
        )
        initial = own.initial or preset.initial or model.defaults.initial
        days = own.days or preset.days or model.defaults.days
        rows.append([code([model_id]), ", ".join(parameters), start(initial), f"{days:,}"])
    yield table(["Model", "Parameters", "Start", "Days"], rows)


def blocks() -> Iterator[str]:
    yield "## Models"
    yield table(
        ["Group", "Id", "Name", "Presets"],
        (
            [model.family, f"[`{key}`](#{key})", model.name, code(presets_covering(key))]
            for key, model in all_models().items()
        ),
    )
    for model_id, model in all_models().items():
        yield from model_section(model_id, model)
    yield "## Presets"
    for preset_id, preset in all_presets().items():
        yield from preset_section(preset_id, preset)
    yield "## Countries"
    yield f"Source: {country_table().source}"
    yield table(
        ["Code", "Country", "Population", "Life expectancy, years", "Beds per 1,000"],
        (
            [
                code([key]),
                country.name,
                number(country.population),
                f"{country.life_expectancy:.1f}",
                f"{country.beds_per_1000:.2f} ({country.beds_year})",
            ]
            for key, country in country_table().countries.items()
        ),
    )


def updated(page: str) -> str:
    before, rest = page.split(START)
    _, after = rest.split(END)
    return before + "\n\n".join([START, *blocks(), END]) + after


if __name__ == "__main__":
    PAGE.write_text(updated(PAGE.read_text("utf-8")), "utf-8", newline="\n")
