"""Runs at evenly spaced values of one parameter, or on a grid of two."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from epidash.analysis.spans import Span, curve_days, indicator_values
from epidash.models.equations import Array
from epidash.progress import Progress, ignore_progress
from epidash.simulation.ensemble import solve_ensemble
from epidash.simulation.scenario import Scenario

FAN_CURVES = 8
GRID_SIDE = 25


@dataclasses.dataclass(frozen=True)
class Fan:
    span: Span
    #: The parameter's value for each curve, in its slider's units.
    shown: Array
    r0: Array
    days: Array
    #: As (curves, days).
    people: Array


@dataclasses.dataclass(frozen=True)
class Grid:
    across: Span
    up: Span
    #: The values along each axis, in the sliders' units.
    x: Array
    y: Array
    #: Both as (y, x), with NaN where there is none.
    values: Array
    r0: Array


def sweep_one(
    scenario: Scenario,
    span: Span,
    compartments: Sequence[str],
    progress: Progress = ignore_progress,
) -> Fan:
    """The sum of `compartments` over the days shown."""
    shares, days = np.linspace(0, 1, FAN_CURVES), curve_days(scenario)
    members = {span.name: span.values_at(shares)}
    rows = solve_ensemble(scenario, members, days, progress)
    people = rows[:, :, scenario.model.indexes(compartments)].sum(axis=2)
    r0 = indicator_values(scenario, members, "r0", progress)
    return Fan(span, span.shown_at(shares), r0, days, people)


def sweep_two(
    scenario: Scenario,
    across: Span,
    up: Span,
    indicator: str,
    progress: Progress = ignore_progress,
) -> Grid:
    shares = np.linspace(0, 1, GRID_SIDE)
    x, y = np.meshgrid(across.values_at(shares), up.values_at(shares))
    members = {across.name: x.ravel(), up.name: y.ravel()}
    values, r0 = (
        indicator_values(scenario, members, key, progress).reshape(x.shape)
        for key in (indicator, "r0")
    )
    return Grid(across, up, across.shown_at(shares), up.shown_at(shares), values, r0)
