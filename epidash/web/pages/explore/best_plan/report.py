"""What the panel beside the chart says of a plan."""

import dataclasses
from collections.abc import Iterator
from typing import TypedDict

from epidash.planning import words
from epidash.planning.aims import Outcome
from epidash.planning.answer import Answer
from epidash.planning.outcomes import outcome_of
from epidash.planning.space import Free
from epidash.planning.trade_off import TradeOff
from epidash.simulation.scenario import resolve
from epidash.web.components.table import Row, Table
from epidash.web.figures.style import Figure
from epidash.web.pages.explore.best_plan import rows
from epidash.web.pages.explore.best_plan.figure import EXPLANATIONS, trade_off_figure
from epidash.web.pages.explore.best_plan.form import Asked
from epidash.web.workspace import Pin


class _Values(TypedDict):
    title: str
    #: Pairs of a label and a value.
    lines: list[tuple[str, str]]


class Report(TypedDict):
    title: str
    aim: str
    #: Says that the aim cannot be met, or is "".
    shortfall: str
    measures: list[_Values]
    table: Table | None
    notes: list[str]
    #: These two are None and "" where there is no trade-off to draw.
    figure: Figure | None
    caption: str


def report(answer: Answer, asked: Asked, aim: str, own: Pin, curve: TradeOff | None) -> Report:
    scenario, outcome = answer.run.scenario, answer.aim.outcome
    measures = {(each.kind, each.place): each for each in rows.measures_of(scenario)}

    def describe(free: Free, value: float) -> words.Said:
        measure = measures[free.kind, free.place]
        row = next(row for row in measure.rows if row["field"] == free.field)
        name = f"“{row['label']}”"
        if len({(each.kind, each.place) for each in answer.problem.space.free}) > 1:
            name += f" of {measure.title}"
        value_said = rows.said(scenario, measure.item, row, value)
        return words.Said(name, value_said, rows.is_reversed(row["show"]))

    # That a band gets no doses, or all that it can take, is the answer and not a caution.
    unsaid = [
        f for f in answer.problem.space.free if f.kind == "pulses" and f.place in asked.by_band
    ]
    notes = [*words.about_values(answer, describe, unsaid), *words.about_span(answer)]
    return Report(
        title="The nearest plan" if answer.unmet else "The best plan",
        aim=aim,
        shortfall=_shortfall(answer),
        measures=list(_values(answer, asked, list(measures.values()))),
        table=_table(answer, outcome, own) if outcome else None,
        notes=notes,
        figure=trade_off_figure(answer, curve) if curve else None,
        caption=EXPLANATIONS[curve.cost] if curve else "",
    )


def _shortfall(answer: Answer) -> str:
    if answer.unmet != ["hospital_peak"]:
        return " ".join(words.unmet_limits(answer))
    patients, beds = (
        words.figure(answer.run.scenario, "hospital_peak", figures["hospital_peak"])
        for figures in (answer.figures, answer.aim.at_most)
    )
    return (
        f"No plan within your bounds keeps patients under the beds. The nearest needs {patients} "
        f"beds, and there are {beds}. Let more vary, or widen the bounds."
    )


def _values(answer: Answer, asked: Asked, measures: list[rows.Measure]) -> Iterator[_Values]:
    shared_out = []
    for measure in measures:
        if measure.kind == "pulses" and measure.place in asked.by_band:
            shared_out.append((", ".join(measure.item.bands or ()), measure.rows[-1]["now"]))
        elif measure.place in answer.problem.space.places(measure.kind):
            lines = [(row["label"], row["now"]) for row in measure.rows]
            yield _Values(title=measure.title, lines=lines)
    if shared_out:
        if not answer.problem.has_endless_campaign or "doses" in answer.aim.quantities:
            doses = words.figure(answer.run.scenario, "doses", answer.figures["doses"])
            shared_out.append(("Doses in all", doses))
        yield _Values(title="Share of each band reached", lines=shared_out)


def _table(answer: Answer, outcome: Outcome, own: Pin) -> Table:
    scenario, best = answer.run.scenario, answer.figures[outcome]
    nothing = dataclasses.replace(scenario, interventions=(), pulses=(), series={})
    others = []
    for name, each in ((own.name, resolve(own.scenario)), ("Doing nothing", nothing)):
        value = outcome_of(each, outcome, answer.problem.horizon)
        others.append((name, words.figure(scenario, outcome, value), words.change(value, best)))
    lines = [("This plan", words.figure(scenario, outcome, best), "")]
    lines += [*words.timing_rows(answer), *others]
    return Table(
        columns=[words.NAMES[outcome], "", ""],
        rows=[Row(cells=[[text] for text in line]) for line in lines],
    )
