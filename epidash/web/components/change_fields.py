"""The description of the fields of interventions and campaigns, and of their delays."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from epidash.models.definition import MAX_DAYS, Model
from epidash.simulation.scenario import Scenario
from epidash.simulation.scenario_format import Intervention, Pulse
from epidash.web.components.field_types import FieldProps, ScenarioField
from epidash.web.components.fields import parameter_field, parameter_props

#: The scenario's list that holds a change. It stores campaigns as "pulses".
ChangeList = Literal["interventions", "pulses"]


class ChangeFields(NamedTuple):
    """The fields of one intervention or campaign."""

    strength: ScenarioField
    start: ScenarioField
    end: ScenarioField


def intervention_fields(
    model: Model, index: int, targets: Sequence[str], *, by_factor: bool, has_setting: bool
) -> ChangeFields:
    """Describes an intervention that multiplies `targets` by a factor, or gives them a value."""
    label = _targets_label(model, targets)
    if has_setting:
        strength = FieldProps(
            path=["scenario", "interventions", index, "factor"],
            label="Cut in contacts",
            help="People have this many per cent fewer of these contacts. "
            "A negative number gives them more.",
            unit="%",
            show="percent less",
            range=(0, 1),
            limits=(0, None),
        )
    elif by_factor and set(targets) == set(model.transmission):
        strength = FieldProps(
            path=["scenario", "interventions", index, "factor"],
            label="Cut in transmission",
            help="Each case infects this many per cent fewer people. "
            "A negative number raises the spread.",
            unit="%",
            show="percent less",
            range=(0, 1),
            limits=(0, None),
        )
    elif by_factor:
        # Doubling a rate halves its duration, and the duration is what the page names.
        is_inverse = all(model.parameters[name].is_duration for name in targets)
        strength = FieldProps(
            path=["scenario", "interventions", index, "factor"],
            label=label,
            help="Changes " + ", ".join(model.label(name).lower() for name in targets) + ".",
            unit="% of usual",
            show="inverse percent" if is_inverse else "percent",
            range=(0.5, 20) if is_inverse else (0, 2),
            limits=(0, None),
        )
    else:
        strength = parameter_props(targets[0], model.parameters[targets[0]])
        strength["path"] = ["scenario", "interventions", index, "value"]
        strength["label"] = label
    return _change_fields("interventions", index, strength)


def _targets_label(model: Model, targets: Sequence[str]) -> str:
    if len(targets) == 1:
        return model.label(targets[0])
    groups = {model.parameters[name].group for name in targets}
    return f"{groups.pop()} ({len(targets)} rates)" if len(groups) == 1 else "Several rates"


def campaign_fields(index: int) -> ChangeFields:
    strength = FieldProps(
        path=["scenario", "pulses", index, "fraction"],
        label="Share reached",
        help="The share of the first group, as it is that day, that moves to the second.",
        unit="%",
        show="percent",
        range=(0, 1),
        limits=(0, 1),
    )
    return _change_fields("pulses", index, strength)


def _change_fields(list_name: ChangeList, index: int, strength: FieldProps) -> ChangeFields:
    """Adds the days, which are alike for every change, to a change's strength."""
    key = f"{list_name}.{index}"
    start = FieldProps(
        path=["scenario", list_name, index, "start"], label="From day", limits=(0, MAX_DAYS)
    )
    end = FieldProps(
        path=["scenario", list_name, index, "end"],
        label="Until day",
        limits=(0, MAX_DAYS),
        placeholder="no end",
    )
    return ChangeFields(
        # One key for a factor and a value, so that a picked slider survives a switch between them.
        strength=ScenarioField(key=f"{key}.strength", topic="change", props=strength),
        start=ScenarioField(key=f"{key}.start", topic="change", kind="DayField", props=start),
        end=ScenarioField(key=f"{key}.end", topic="change", kind="DayField", props=end),
    )


def fields_of_changes(scenario: Scenario) -> list[tuple[Intervention | Pulse, ChangeFields]]:
    """Lists each intervention and campaign of a scenario with its fields."""
    found: list[tuple[Intervention | Pulse, ChangeFields]] = []
    for index, change in enumerate(scenario.interventions):
        by_factor = change.factor is not None
        fields = intervention_fields(
            scenario.model,
            index,
            change.targets,
            by_factor=by_factor,
            has_setting=bool(change.setting),
        )
        found.append((change, fields))
    found += [(pulse, campaign_fields(index)) for index, pulse in enumerate(scenario.pulses)]
    return found


def delay_fields(defaults: Scenario, changing: Iterable[str]) -> list[ScenarioField]:
    """Describes the parameters that delay a change in any of the parameters `changing`."""
    parameters = defaults.model.parameters
    delays = {delay for name in changing if (delay := parameters[name].lag)}
    return [parameter_field(defaults, name) for name in sorted(delays)]
