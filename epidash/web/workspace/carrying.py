"""Carries values and changes from one scenario into one with another model, preset or bands."""

import dataclasses
import math
from collections.abc import Sequence

from epidash.errors import InputError
from epidash.simulation import phrases
from epidash.simulation.indicators import reproduction_number
from epidash.simulation.scenario import Scenario, ScenarioData, resolve
from epidash.simulation.scenario_format import Dated, Intervention, Point
from epidash.web.workspace.change_names import change_name
from epidash.web.workspace.counterparts import same_compartments, same_parameters
from epidash.web.workspace.held import rates_for_r0
from epidash.web.workspace.regrouping import Regrouping

_SETTING_NAMES = {
    "population": "the population",
    "days": "the days shown",
    "bed_share": "the share of cases who need a bed",
}


class Carrier:
    """Builds `scenario` up from `start`, and lists in `lost` what it could not take from `old`.

    Methods that take `defaults` carry only what differs from it. With None they carry all.
    """

    def __init__(self, old: Scenario, start: Scenario) -> None:
        self.scenario = start
        self.lost: list[str] = []
        #: The values by band that were averaged over bands that are now one.
        self.averaged: list[str] = []
        self._old = old
        self._parameters = same_parameters(old.model, start.model)
        self._compartments = same_compartments(old.model, start.model)

    def carry_settings(self, defaults: Scenario | None) -> None:
        """Carries the population, the start and the other numbers at a scenario's top level."""
        given, usual = self._old.to_dict(), defaults.to_dict() if defaults else {}
        settings = {
            key: value
            for key, value in given.items()
            if isinstance(value, int | float) and key != "version" and value != usual.get(key)
        }
        start = self._start() if given["initial"] != usual.get("initial") else {}
        # Together if possible, because a start may fit only into its own population.
        if self._accept(settings | start):
            return
        for key, value in settings.items():
            if not self._accept({key: value}):
                self.lost.append(_SETTING_NAMES.get(key, "the hospital beds"))
        if not self._accept(start):
            self.lost.append("the numbers on day 0")

    def _start(self) -> ScenarioData:
        """Gives the amounts on day 0 that both models have, unless that leaves nobody infected."""
        old = self._old
        filled = {name: size for name, size in old.to_dict()["initial"].items() if size}
        kept = {name: size for name, size in filled.items() if name in self._compartments}
        self.lost += [f"“{old.model.label(name)}” on day 0" for name in filled if name not in kept]
        has_lost_cases = kept != filled and kept.keys().isdisjoint(self.scenario.model.infected)
        return {} if has_lost_cases else {"initial": kept}

    def carry_parameters(self, defaults: Scenario | None) -> None:
        """Carries the parameters. R0 stands in for transmission rates, so those are never lost."""
        old = self._old
        for name, value in old.parameters.items():
            if defaults and math.isclose(value, defaults.parameters[name]):
                continue
            if name in self._parameters:
                carried = {self._parameters[name]: self._converted(name, value)}
                if self._accept({"parameters": self.scenario.parameters | carried}):
                    continue
            is_rarely_used = defaults is None and old.model.parameters[name].folded
            if name not in old.model.transmission and not is_rarely_used:
                self.lost.append(f"“{old.model.label(name)}”")

    def carry_groups(self) -> None:
        """Carries the bands, or the user's own groups and contacts, without their values."""
        if ages := self._old.to_dict().get("ages"):
            groups = {k: v for k, v in ages.items() if k not in ("susceptibility", "parameters")}
            if not self._accept({"ages": groups}):
                self.lost.append("the ages")

    def note_lost_contacts(self) -> None:
        """Notes the loss of the user's contacts, unless others of theirs take their place."""
        before, after = (each.ages and each.ages.given for each in (self._old, self.scenario))
        if before and before.contacts and not (after and after.contacts):
            self.lost.append("your own groups" if before.shares else "your own contacts")

    def carry_values_by_band(self) -> None:
        """Carries the susceptibility, and the parameters that the user gave by band."""
        given = self._old.to_dict().get("ages", {})
        if values := given.get("susceptibility"):
            self._carry_by_band("the susceptibility", None, values)
        for name, values in given.get("parameters", {}).items():
            label = f"“{self._old.model.label(name)}”"
            if name in self._parameters:
                converted = [self._converted(name, value) for value in values]
                self._carry_by_band(label, self._parameters[name], converted)
            else:
                self.lost.append(f"{label} by band")

    def _carry_by_band(self, label: str, parameter: str | None, values: list[float]) -> None:
        regrouping = Regrouping(self._old, self.scenario)
        ages, moved = self.scenario.to_dict().get("ages", {}), regrouping.values(values)
        if parameter:
            ages["parameters"] = ages.get("parameters", {}) | {parameter: moved}
        else:
            ages["susceptibility"] = moved
        if moved is None or not self._accept({"ages": ages}):
            self.lost.append(f"{label} by band")
        elif regrouping.blends(values):
            self.averaged.append(label)

    def carry_r0(self, defaults: Scenario | None) -> None:
        """Scales the transmission rates to the old R0. Call it once the other values are in."""
        r0, _ = reproduction_number(self._old)
        usual, _ = reproduction_number(defaults) if defaults else (None, None)
        # What ages do to R0 is not the user's choice of it.
        chosen, _ = reproduction_number(dataclasses.replace(self._old, ages=None))
        is_usual = usual is not None and chosen is not None and math.isclose(chosen, usual)
        if r0 is None or math.isinf(r0) or is_usual:
            return
        rates = rates_for_r0(self.scenario, r0)
        if not (rates and self._accept(self.scenario.with_parameters(rates).to_dict())):
            self.lost.append(f"R₀ = {phrases.ratio(r0)}")

    def carry_changes(self) -> None:
        """Carries each intervention, campaign and series that means the same in the new model."""
        old = self._old
        for item in old.interventions:
            if not self._append(
                "interventions", self._in_new_bands(item, self._intervention(item))
            ):
                self.lost.append(f"the intervention “{change_name(old.model, item)}”")
        for pulse in old.pulses:
            applies = {pulse.source, pulse.target} <= self._compartments
            data = self._in_new_bands(pulse, pulse.to_dict() if applies else None)
            if not self._append("pulses", data):
                self.lost.append(f"the campaign “{pulse.name}”" if pulse.name else "a campaign")
        for name, points in old.series.items():
            series = self._series(name, points)
            if not (series and self._accept({"series": self.scenario.series | series})):
                self.lost.append(f"the series of “{old.model.label(name)}”")

    def _in_new_bands(self, item: Dated, data: ScenarioData | None) -> ScenarioData | None:
        """Names the same people by the new bands. Gives None if those cannot name them."""
        if data is None or self._old.ages is None:
            return data
        if self.scenario.ages is None and data.get("setting") == "all":
            # A cut in everyone's contacts is a cut in transmission.
            data = data | {"setting": None}
        if item.bands is None or len(item.bands) == len(self._old.ages.bands):
            return data | {"ages": None}
        labels = Regrouping(self._old, self.scenario).labels(item.bands)
        return data | {"ages": labels} if labels else None

    def _intervention(self, item: Intervention) -> ScenarioData | None:
        old, new = self._old, self.scenario
        data = item.to_dict()
        if set(item.targets) == set(old.model.transmission):
            targets = list(new.model.transmission)
            if item.value is not None and not self._keeps_its_rate(item.targets):
                # A value for one rate means nothing beside another rate, but its ratio does.
                usual = old.parameters[item.targets[0]]
                if len(item.targets) > 1 or not usual:
                    return None
                data["factor"] = data.pop("value") / usual
        elif self._parameters.keys() >= set(item.targets):
            targets = [self._parameters[name] for name in item.targets]
            if item.value is not None:
                data["value"] = self._converted(item.targets[0], item.value)
        else:
            return None
        return data | {"parameter": targets[0] if len(targets) == 1 else targets}

    def _keeps_its_rate(self, names: Sequence[str]) -> bool:
        """Whether the new model has the same transmission rates, at the same values."""
        new = self.scenario
        rates = {self._parameters.get(name): self._old.parameters[name] for name in names}
        return rates == {name: new.parameters[name] for name in new.model.transmission}

    def _series(self, name: str, points: Sequence[Point]) -> dict[str, list[Point]]:
        other = self._parameters.get(name)
        if other is None:
            return {}
        return {other: [(day, self._converted(name, value)) for day, value in points]}

    def _converted(self, name: str, value: float) -> float:
        """Restates an old parameter's value in the new model's unit of time."""
        old, new = self._old.model, self.scenario.model
        if old.time_unit == new.time_unit:
            return value
        return new.parameters[self._parameters[name]].stored(old.parameters[name].shown(value))

    def _append(self, key: str, item: ScenarioData | None) -> bool:
        return item is not None and self._accept({key: [*self.scenario.to_dict()[key], item]})

    def _accept(self, changes: ScenarioData) -> bool:
        """Makes the changes if the result is a valid scenario."""
        try:
            self.scenario = resolve(self.scenario.to_dict() | changes)
        except InputError:
            return False
        return True
