"""Checks the interventions and campaigns that name ages or a setting, and completes them."""

from typing import TypeVar

from epidash.errors import InputError, Place
from epidash.models.definition import Model
from epidash.simulation.ages import Ages
from epidash.simulation.scenario_format import Intervention, Pulse

_Change = TypeVar("_Change", Intervention, Pulse)


def resolved_intervention(
    item: Intervention, index: int, model: Model, ages: Ages | None
) -> Intervention:
    """Names its bands by their labels. One with a setting gets all transmission as its target."""
    place = Place(("interventions", index))
    if item.setting is None:
        return _with_labels(item, place, ages)
    if ages is None:
        raise _without_ages(place)
    if item.setting != "all" and item.setting not in ages.bands.contacts:
        raise InputError(
            "{field} names the setting {setting!r}, but contacts of your own have no settings. "
            "Use 'all'.",
            code="setting_without_data",
            field=place,
            setting=item.setting,
        )
    rates = model.transmission
    if item.factor is None or not rates or set(item.targets or rates) != set(rates):
        raise InputError(
            "{field} has a setting, so it scales contacts, and with them all transmission. Give it "
            "a 'factor' and no 'parameter'. The model needs a transmission rate for this.",
            code="setting_effect",
            field=place,
        )
    targets = rates[0] if len(rates) == 1 else list(rates)
    return _with_labels(item.model_copy(update={"parameter": targets}), place, ages)


def resolved_pulse(item: Pulse, index: int, model: Model, ages: Ages | None) -> Pulse:
    place = Place(("pulses", index))
    if item.ages and item.source in model.compartments and model.unit(item.source):
        raise InputError(
            "{field} moves {unit}, which have no ages.",
            code="campaign_ages_not_people",
            field=place,
            unit=model.unit(item.source),
        )
    return _with_labels(item, place, ages)


def _with_labels(item: _Change, place: Place, ages: Ages | None) -> _Change:
    if item.ages is None:
        return item
    if ages is None:
        raise _without_ages(place)
    return item.model_copy(update={"ages": ages.labels_of(item.ages, place)})


def _without_ages(place: Place) -> InputError:
    return InputError(
        "{field} names ages or a setting, so the scenario needs ages. Switch them on.",
        code="change_needs_ages",
        field=place,
    )
