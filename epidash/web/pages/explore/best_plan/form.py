"""The dialog's choices with their defaults filled in, and the search that they ask for."""

import dataclasses
from typing import NamedTuple, TypedDict

from epidash.errors import InputError
from epidash.planning.aims import MAX_FREE, Aim, Quantity
from epidash.planning.space import STRENGTHS, Bounds, Space
from epidash.simulation import hospital, phrases, summary
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.simulation.scenario_format import Pulse
from epidash.web.pages.explore.best_plan import doses
from epidash.web.pages.explore.best_plan.rows import Measure, Row, measures_of
from epidash.web.workspace.plan_state import AimName, PlanChoices
from epidash.web.workspace.runs import run_without_changes

_OUTCOMES: dict[AimName, Quantity] = {
    "peak": "peak_size",
    "patients": "hospital_peak",
    "deaths": "total_deaths",
    "infections": "total_infected",
}
_NEVER_ENDS = (
    "This measure has no end, so the best is simply to start at once. For a harder question, "
    "give it an end first."
)


class Asked(NamedTuple):
    """A search, as `find_plan` takes it."""

    scenario: Scenario
    bounds: Bounds
    aim: Aim
    #: The places of the campaigns among which doses are shared out.
    by_band: list[int]


class _AimOption(TypedDict):
    value: AimName
    label: str


class _Group(TypedDict):
    title: str
    rows: list[Row]


class _Doses(TypedDict):
    isTicked: bool
    #: None where the aim is to need the fewest.
    count: float | None


class FormView(TypedDict):
    """What the dialog draws."""

    aims: list[_AimOption]
    aim: AimName
    #: The chosen measure comes first.
    groups: list[_Group]
    #: None unless a campaign can be shared out by age.
    doses: _Doses | None
    note: str
    #: Why the search cannot start, or "".
    problem: str


class Form:
    def __init__(self, result: Result, choices: PlanChoices) -> None:
        self._result, self._choices = result, choices
        self._scenario = scenario = result.scenario
        everything = measures_of(scenario)
        chosen = next((m for m in everything if (m.kind, m.place) == choices.measure), None)
        if chosen is None:
            raise InputError("That measure is no longer in the scenario.", code="no_measures")
        self._chosen = chosen
        self._beds = result.hospital_load.beds if result.hospital_load else None
        untouched = run_without_changes(result)
        load = untouched.hospital_load if untouched else None
        self._beds_suffice = load is not None and load.peak <= (self._beds or 0)
        self._can_split = isinstance(chosen.item, Pulse) and doses.can_split(scenario, chosen.item)
        self._by_age = self._can_split and choices.by_age is not False
        self.aims = self._offered_aims()
        self.aim = choices.aim if choices.aim and choices.aim in self.aims else self._usual_aim()
        replaced = doses.parts_of(scenario, chosen.place) if self._by_age else []
        self._measures = [
            self._with_choices(each)
            for each in sorted(everything, key=lambda each: each is not chosen)
            if each.kind != "pulses" or each.place not in replaced
        ]

    def view(self) -> FormView:
        try:
            asked = self.asked()
            Space(asked.scenario, asked.bounds)
            problem = ""
        except InputError as error:
            problem = str(error.message)
        shared_out = _Doses(isTicked=self._by_age, count=self._doses)
        return FormView(
            aims=[_AimOption(value=name, label=label) for name, label in self.aims.items()],
            aim=self.aim,
            groups=[_Group(title=each.title, rows=each.rows) for each in self._measures],
            doses=shared_out if self._can_split else None,
            note=self._note(),
            problem=problem,
        )

    def asked(self) -> Asked:
        scenario, by_band = self._scenario, list[int]()
        places = {(each.kind, each.place): each.place for each in self._measures}
        if self._by_age:
            scenario, by_band = doses.split(scenario, self._chosen.place)
            kept = sorted(place for kind, place in places if kind == "pulses")
            places |= {("pulses", place): kept.index(place) for place in kept}
        bounds = {
            f"{each.kind}.{places[each.kind, each.place]}.{row['field']}": (
                min(row["bounds"]),
                max(row["bounds"]),
            )
            for each in self._measures
            for row in each.rows
            if row["isTicked"]
        }
        bounds |= {f"pulses.{place}.fraction": (0, 1) for place in by_band}
        self._check_ticks(list(bounds))
        aim = self._aim()
        if "hospital_peak" in aim.quantities and not scenario.counts_patients:
            scenario = dataclasses.replace(scenario, bed_share=hospital.bed_share(scenario))
        return Asked(scenario, bounds, aim, by_band)

    def _offered_aims(self) -> dict[AimName, str]:
        aims: dict[AimName, str] = {"peak": "The lowest peak of cases"}
        if self._scenario.model.hospital:
            aims["patients"] = "The lowest peak of patients"
        if summary.counts_deaths(self._result):
            aims["deaths"] = "The fewest deaths"
        aims["infections"] = "The fewest infections"
        if self._beds is not None and self._chosen.kind == "pulses":
            aims["mildest"] = "The smallest campaign that keeps patients under the beds"
        elif self._beds is not None:
            aims["mildest"] = "The mildest measure that keeps patients under the beds"
            aims["shortest"] = "The shortest measure that keeps patients under the beds"
        return aims

    def _usual_aim(self) -> AimName:
        """Without an end or a limit on doses, the lowest peak is simply the most of everything."""
        if self._by_age:
            return "deaths" if "deaths" in self.aims else "infections"
        is_unlimited = self._chosen.kind == "pulses" or self._chosen.item.end is None
        is_needed = "mildest" in self.aims and not self._beds_suffice
        return "mildest" if is_unlimited and is_needed else "peak"

    def _with_choices(self, measure: Measure) -> Measure:
        usual = ["start", *STRENGTHS, *["days"] * (self.aim == "shortest")]
        if measure is not self._chosen:
            usual = []
        elif measure.kind == "pulses" and self.aim == "mildest":
            usual = ["fraction"]
        ticks, bounds = self._choices.ticks, self._choices.bounds
        rows = [
            row
            | {
                "isTicked": ticks.get(row["name"], row["field"] in usual),
                "bounds": bounds.get(row["name"], row["bounds"]),
            }
            for row in measure.rows
        ]
        return measure._replace(rows=rows)

    @property
    def _doses(self) -> float | None:
        if not self._can_split or self.aim == "mildest":
            return None
        if self._choices.doses is not None:
            return self._choices.doses
        return float(f"{doses.doses_given(self._result, self._chosen.place):.3g}")

    def _aim(self) -> Aim:
        if self.aim in _OUTCOMES:
            count = self._doses if self._by_age else None
            return Aim(_OUTCOMES[self.aim], {} if count is None else {"doses": count})
        item = self._chosen.item
        cost: Quantity = "days" if self.aim == "shortest" else "cut"
        if isinstance(item, Pulse):
            cost = "share" if item.every and item.end is None else "doses"
        return Aim(cost, {"hospital_peak": self._beds or 0.0})

    def _check_ticks(self, names: list[str]) -> None:
        own_kind = {name.split(".")[2] for name in names if name.startswith(self._chosen.kind)}
        if not names:
            raise InputError("Tick at least one value that may vary.", code="nothing_varied")
        if len(names) > MAX_FREE:
            raise InputError(
                "At most {limit} values may vary at once.", code="too_many_entries", limit=MAX_FREE
            )
        if self.aim == "shortest" and "days" not in own_kind:
            raise InputError("For the shortest measure, tick its length.", code="nothing_varied")
        if self.aim == "mildest" and own_kind.isdisjoint(STRENGTHS):
            raise InputError(
                "For this aim, tick “{label}”.",
                code="nothing_varied",
                label=self._chosen.rows[-1]["label"],
            )

    def _note(self) -> str:
        scenario, item = self._scenario, self._chosen.item
        if self.aim in _OUTCOMES:
            is_endless = self._chosen.kind == "interventions" and item.end is None
            return _NEVER_ENDS if is_endless and not self._measures[0].rows[1]["isTicked"] else ""
        beds = phrases.amount(scenario, self._beds or 0)
        note = f"The free beds hold {beds} {'of people' if scenario.in_shares else 'patients'}."
        if self._beds_suffice:
            return f"{note} That is enough even if nothing is done."
        if scenario.model.hospital:
            return note
        return f"{note} {phrases.percent(hospital.bed_share(scenario))} of current cases need one."
