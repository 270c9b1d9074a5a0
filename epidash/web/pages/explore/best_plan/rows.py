"""The values of each measure that the user can tick, with their usual bounds."""

import math
from typing import NamedTuple, TypedDict

from epidash.models.definition import MAX_DAYS
from epidash.planning.space import Kind, own_value, strength_field
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario
from epidash.simulation.scenario_format import Intervention, Pulse
from epidash.web.components.change_fields import fields_of_changes
from epidash.web.components.field_types import FieldProps
from epidash.web.workspace.change_names import bands_note, change_name


class Row(TypedDict):
    #: As `optimize` names it.
    name: str
    field: str
    label: str
    unit: str
    show: str
    limits: tuple[float | None, float | None]
    #: As stored, in the order in which they are shown.
    bounds: tuple[float, float]
    #: The present value with its unit.
    now: str
    isTicked: bool


class Measure(NamedTuple):
    kind: Kind
    place: int
    item: Intervention | Pulse
    title: str
    rows: list[Row]


def measures_of(scenario: Scenario) -> list[Measure]:
    """Every intervention and campaign, with nothing ticked."""
    found: list[Measure] = []
    for item, fields in fields_of_changes(scenario):
        is_campaign = isinstance(item, Pulse)
        kind: Kind = "pulses" if is_campaign else "interventions"
        place = len(found) - is_campaign * len(scenario.interventions)
        described = {"start": _start(scenario, item)}
        if isinstance(item, Intervention):
            described["days"] = _length(scenario, item)
        described[strength_field(item)] = _strength(scenario, item, fields.strength.props)
        rows = [
            _row(scenario, item, f"{kind}.{place}", field, props)
            for field, props in described.items()
        ]
        title = change_name(scenario.model, item) + bands_note(scenario, item)
        found.append(Measure(kind, place, item, title, rows))
    return found


def said(scenario: Scenario, item: Intervention | Pulse, row: Row, value: float) -> str:
    """A stored value of a row as the page shows it, with its unit."""
    if row["field"] == "start":
        date = f" ({phrases.date(scenario.start_date, value)})" if scenario.start_date else ""
        return f"day {phrases.number(round(value, 1), 6)}{date}"
    if row["field"] == "days":
        days = phrases.number(round(value, 2), 4)
        return f"{days} {phrases.unit_after(days, 'days')}" if value < math.inf else "no end"
    if row["field"] == "value" and isinstance(item, Intervention):
        return phrases.quantity(scenario.model.parameters[item.targets[0]], value)
    shares = {"percent less": 1 - value, "inverse percent": 1 / value if value else math.inf}
    return phrases.number(round(100 * shares.get(row["show"], value), 6)) + row["unit"]


def is_reversed(show: str) -> bool:
    """Whether what is shown falls as the stored value rises."""
    return show.startswith(("percent less", "inverse", "days", "years"))


def _row(
    scenario: Scenario, item: Intervention | Pulse, prefix: str, field: str, props: FieldProps
) -> Row:
    show, (low, high) = props.get("show", ""), sorted(props["range"])
    row = Row(
        name=f"{prefix}.{field}",
        field=field,
        label=props["label"],
        unit=props.get("unit", ""),
        show=show,
        limits=props.get("limits", (None, None)),
        bounds=(high, low) if is_reversed(show) else (low, high),
        now="",
        isTicked=False,
    )
    row["now"] = said(scenario, item, row, own_value(item, field))
    return row


def _start(scenario: Scenario, item: Intervention | Pulse) -> FieldProps:
    last = min(max(scenario.days, item.start), MAX_DAYS // 2)
    return FieldProps(label="Start day", show="count", limits=(0, MAX_DAYS), range=(0, last))


def _length(scenario: Scenario, item: Intervention) -> FieldProps:
    own = 0 if item.end is None else item.end - item.start
    longest = item.every or min(max(scenario.days, own), MAX_DAYS // 2)
    return FieldProps(
        label="Length of each spell" if item.every else "Length",
        unit="days",
        show="count",
        limits=(0, item.every or MAX_DAYS),
        range=(0, longest),
    )


def _strength(scenario: Scenario, item: Intervention | Pulse, props: FieldProps) -> FieldProps:
    """The slider's range, with the present value, and no further than the parameters can go."""
    own = own_value(item, strength_field(item))
    low, high = min(*props["range"], own), max(*props["range"], own)
    if isinstance(item, Intervention) and item.factor is not None:
        for name in item.targets:
            if (usual := scenario.parameters[name]) > 0:
                least, most = scenario.model.parameters[name].limits
                low = max(low, min(own, math.ceil(100 * max(least, 0) / usual) / 100))
                high = min(high, max(own, math.floor(100 * min(most / usual, high)) / 100))
    return props | {"range": (low, high)}
