"""The "What if" panel: a card for each intervention, campaign and series, and hospital beds."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from epidash.models.definition import MAX_DAYS, Model
from epidash.schema import Schema
from epidash.simulation.scenario import Scenario, require_parameter
from epidash.simulation.scenario_format import MAX_PULSES
from epidash.web.components.controls import parameter_field, parameter_props
from epidash.web.components.widgets import Path, fold, options, text, widget

_NO_EXTRA_DEATHS = "The model does not raise deaths when patients outnumber the beds."


class _Change(Schema):
    targets: tuple[str, ...]
    by_factor: bool


class Plan(Schema):
    """The shape of a scenario's changes without their numbers, which the controls read live."""

    setup: dict[str, Any]
    interventions: tuple[_Change, ...]
    pulses: int
    series: tuple[str, ...]


def panel(resting: Scenario, plan: Plan) -> list[Component]:
    model = resting.model
    changing = {*plan.series, *(name for change in plan.interventions for name in change.targets)}
    for name in changing:
        require_parameter(model, name, "The plan")
    lags = {lag for name in changing if (lag := model.parameters[name].lag)}
    return [
        *(_intervention(model, index, change) for index, change in enumerate(plan.interventions)),
        *(_pulse(model, index) for index in range(min(plan.pulses, MAX_PULSES))),
        *(_series(model, name) for name in plan.series),
        *(parameter_field(resting, lag) for lag in sorted(lags)),
    ]


def adder(model: Model) -> Component:
    ready = ((f"measure:{index}", measure.name) for index, measure in enumerate(model.measures))
    labels = {name: model.label(name) for name in model.parameters if name not in model.lags}
    choices = [
        *options(ready, "Ready-made"),
        *options(((f"parameter:{n}", label) for n, label in labels.items()), "Change from a day"),
        *options([("pulse", "Move a share of people at once")], "Campaign"),
        *options(
            ((f"series:{n}", f"{label}, day by day") for n, label in labels.items()), "Series"
        ),
    ]
    return widget(
        "Select",
        id="add-intervention",
        label="What if",
        path=["nothing"],
        command="add_change",
        options=choices,
        otherwise="Add an intervention…",
    )


def _card(path: Path, title: Component, body: list[Component]) -> Component:
    return html.Div(
        [html.Div([title, widget("Remove", path=path)], className="change-title"), *body],
        className="change",
    )


def _name(path: Path, otherwise: str) -> Component:
    return widget("TextBox", path=[*path, "name"], label="Name", placeholder=otherwise)


def _days(path: Path, *more: Component) -> Component:
    limits = [0, MAX_DAYS]
    start = widget("DayField", path=[*path, "start"], label="From day", limits=limits)
    end = widget(
        "DayField", path=[*path, "end"], label="Until day", limits=limits, placeholder="no end"
    )
    return html.Div([start, end, *more], className="change-days")


def _repeat(kind: str, path: Path) -> Component:
    return widget(
        kind,
        path=[*path, "every"],
        label="Repeat every",
        unit="days",
        show="count",
        limits=[1, MAX_DAYS],
        optional=True,
        placeholder="once",
    )


def _intervention(model: Model, index: int, change: _Change) -> Component:
    path: Path = ["scenario", "interventions", index]
    name = change.targets[0]
    parameters = [model.parameters[target] for target in change.targets]
    label = model.label(name)
    if len(parameters) > 1:
        groups = {parameter.group for parameter in parameters}
        label = f"{groups.pop()} ({len(parameters)} rates)" if len(groups) == 1 else "Several rates"
    if change.by_factor:
        # Doubling a rate halves its duration, and the duration is what the page names.
        inverse = all(parameter.is_duration for parameter in parameters)
        amount = widget(
            "Field",
            path=[*path, "factor"],
            label=label,
            help="Changes " + ", ".join(model.label(t).lower() for t in change.targets) + ".",
            unit="% of usual",
            show="inverse percent" if inverse else "percent",
            range=[0.5, 20] if inverse else [0, 2],
            limits=[0, None],
        )
    else:
        props = parameter_props(name, parameters[0]) | {"label": label}
        amount = widget("Field", path=[*path, "value"], **props)
    body = [amount, _days(path, _repeat("RepeatField", path))]
    if len(parameters) == 1:
        other = "value" if change.by_factor else "factor"
        words = "Give a value instead" if change.by_factor else "Give a share of the usual instead"
        body.append(
            widget("Action", words, command="switch_effect", argument=[index, other], look="link")
        )
    return _card(path, _name(path, label), body)


def _pulse(model: Model, index: int) -> Component:
    path: Path = ["scenario", "pulses", index]
    compartments = [
        {"value": name, "label": model.label(name), "group": "", "unit": model.unit(name)}
        for name in model.compartments
    ]
    ends = widget("CampaignEnds", path=path, compartments=compartments)
    share = widget(
        "Field",
        path=[*path, "fraction"],
        label="Share reached",
        help="The share of the first group, as it is that day, that moves to the second.",
        unit="%",
        show="percent",
        range=[0, 1],
        limits=[0, 1],
    )
    body = [share, _days(path, _repeat("Field", path)), ends]
    return _card(path, _name(path, "Campaign"), body)


def _series(model: Model, name: str) -> Component:
    parameter = model.parameters[name]
    unit = f" ({parameter.shown_unit})" if parameter.shown_unit else ""
    box = widget(
        "SeriesBox",
        name=name,
        show=parameter.display,
        label=f"Type or paste two columns: day or date, and value{unit}. They replace the slider.",
    )
    return _card(["scenario", "series", name], html.Strong(model.label(name)), [box])


def beds_note(model: Model) -> str:
    """What readers might wrongly expect of the beds. Empty where the rates do use them."""
    return "" if model.uses_free_beds else _NO_EXTRA_DEATHS


def beds(resting: Scenario) -> list[Component]:
    if not resting.model.hospital:
        return []
    fields = [
        widget(
            "Field",
            path=["scenario", "beds_per_1000"],
            resting=resting.beds_per_1000,
            label="Hospital beds",
            help="Beds for every 1,000 people. Choosing a country sets this.",
            unit="per 1,000",
            range=[0, 20],
            limits=[0, 1000],
            optional=resting.beds_per_1000 is None and not resting.model.uses_free_beds,
        ),
        widget(
            "Field",
            path=["scenario", "beds_free"],
            resting=resting.beds_free,
            label="Share of beds free",
            help="The share of beds that other patients do not need.",
            unit="%",
            show="percent",
            range=[0, 1],
            limits=[0, 1],
        ),
    ]
    load = text("hospital", id="hospital-load", className="readout")
    notes = [html.P(note, className="hint")] if (note := beds_note(resting.model)) else []
    return [fold("Hospital beds", [*fields, load, *notes], is_open=True)]
