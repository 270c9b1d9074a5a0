"""The plane of two compartments: states behind its points, paths, directions and nullclines."""

import contextlib
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from epidash.analysis.dynamics import free_run, general_states, reachable
from epidash.errors import InputError
from epidash.models.definition import Model
from epidash.models.equations import Array
from epidash.simulation.result import Result

_NULLCLINE_GRID = 70
_PATH_POINTS = 250
# As shares of the scenario's own highest values on the two axes.
_EXAMPLE_STARTS = ((0.9, 0.55), (0.8, 1.1), (0.7, 0.3), (0.45, 0.9))


class _Pool(NamedTuple):
    """Compartments, on the axes and off them, whose total never changes."""

    on_axes: np.ndarray
    others: list[int]
    total: float
    filler: str | None


class Plane:
    """Points are arrays of (2, ...) amounts, each in its compartment's unit."""

    def __init__(self, result: Result, x: str, y: str) -> None:
        self.scenario = scenario = result.scenario
        model = scenario.model
        self.names = (x, y)
        self._axes = model.indexes(self.names)
        shown = slice(result.day_rows[-1] + 1)
        self._times = np.unique(result.trajectory.times[shown])
        rows = result.trajectory.rows[shown]
        self.own_path: Array = _thinned(rows[:, self._axes].T)
        #: The least that each axis spans: a person, or for another unit as much as the run has.
        self.smallest_reach = np.array(
            [
                (highest or 1.0) if model.unit(name) else scenario.one_person
                for name, highest in zip(self.names, self.own_path.max(axis=1), strict=True)
            ]
        )

        occupied = reachable(scenario)
        occupied[self._axes] = True
        states = general_states(scenario, occupied)
        changes = self._changes(states)
        noise = 1e-10 * np.abs(changes).max()
        self._pools: list[_Pool] = []
        for members in _populations(model):
            on_axes = np.isin(self._axes, members)
            if on_axes.any() and (np.abs(changes[members].sum(axis=0)) <= noise).all():
                others = [i for i in members if occupied[i] and i not in self._axes]
                is_everyone = members == model.indexes(model.people)
                total = scenario.population if is_everyone else float(scenario.start[members].sum())
                states[members] *= total / states[members].sum(axis=0)
                self._pools.append(_Pool(on_axes, others, total, _filler(model, others, rows[-1])))
        #: The compartment that takes whoever a point leaves over, or one for each axis.
        self.filler = " or ".join(pool.filler for pool in self._pools if pool.filler) or None
        #: Whether the two always add up to their population, so that paths keep to one line.
        self.is_line = any(pool.on_axes.all() and not pool.others for pool in self._pools)
        changes = self._changes(states)
        from_plane = self.velocity(states[self._axes])
        #: Whether the two compartments alone decide how they both change.
        self.is_whole_system = bool(
            not (self.is_line or model.equations.uses_time)
            and (np.abs(from_plane - changes[self._axes]) <= noise).all()
        )

    def states(self, points: Array) -> Array:
        """Whole states for points of (2, n). Other compartments are as on day 0, if they fit."""
        states = np.tile(self.scenario.start[:, None], points.shape[1])
        states[self._axes] = points
        for on_axes, others, total, name in self._pools:
            if name:
                filler = self.scenario.model.indexes([name])
                states[filler] = 0
                left = total - points[on_axes].sum(axis=0)
                if held := states[others, 0].sum():
                    states[others] *= np.clip(left / held, 0, 1)
                states[filler] = left - states[others].sum(axis=0)
        return states

    def velocity(self, points: Array) -> Array:
        return self._changes(self.states(points))[self._axes]

    def possible(self, points: Array) -> np.ndarray:
        fits = np.ones(points.shape[1:], dtype=bool)
        for pool in self._pools:
            fits &= points[pool.on_axes].sum(axis=0) <= pool.total * (1 + 1e-9)
        return fits

    def example_starts(self) -> list[Array]:
        is_person = self.scenario.model.is_person[self._axes]
        least = np.where(is_person, 1e-3 * self.scenario.population, self.smallest_reach)
        reach = np.maximum(self.own_path.max(axis=1), least)
        return [] if self.is_line else [reach * shares for shares in _EXAMPLE_STARTS]

    def paths(self, starts: Iterable[Array]) -> list[Array]:
        """Without interventions, over the days shown. A start that cannot be solved has none."""
        paths = []
        for start in starts:
            point = start.astype(float)
            for on_axes, _, total, _ in self._pools:
                if (excess := point[on_axes].sum() - total) > 0 or self.is_line:
                    point[on_axes] = np.clip(point[on_axes] - excess / on_axes.sum(), 0, total)
            state = np.maximum(self.states(point[:, None])[:, 0], 0)
            with contextlib.suppress(InputError):
                paths.append(_thinned(free_run(self.scenario, state, self._times)[:, self._axes].T))
        return paths

    def nullclines(self, extent: Array) -> list[Array]:
        """For each axis, where its compartment stands still, as (2, segments, 2 ends)."""
        # Just off the axes, along which a rate of change is often 0 without changing sign.
        steps = np.linspace(1e-9, 1, _NULLCLINE_GRID)
        grid = np.array(np.meshgrid(*(steps * size for size in extent)))
        speeds = self.velocity(grid.reshape(2, -1)).reshape(grid.shape)
        lines = [_zero_contour(grid, speed) for speed in speeds]
        for direction in np.diag(extent):
            edge = np.outer(direction, steps)
            for axis in np.flatnonzero(~self.velocity(edge).any(axis=1)):
                pieces = np.stack([edge[:, :-1], edge[:, 1:]], axis=2)
                lines[axis] = np.concatenate([lines[axis], pieces], axis=1)
        return [line[:, self.possible(line).all(axis=1)] for line in lines]

    def _changes(self, states: Array) -> Array:
        equations = self.scenario.model.equations
        rates = equations.rates(0.0, states, self.scenario.values)
        changes: Array = equations.stoichiometry @ np.where(np.isfinite(rates), rates, 0)
        return changes


def _populations(model: Model) -> list[list[int]]:
    """Sets of compartments that exchange nobody, as hosts and mosquitoes, each of one unit."""
    rest, apart = set(model.compartments), []
    for group in model.other_groups.values():
        moves = (flow for flow in model.flows if flow.source and flow.target)
        if all((flow.source in group) == (flow.target in group) for flow in moves):
            apart.append(set(group))
            rest -= group
    units = dict.fromkeys(map(model.unit, model.compartments))
    parts = ([n for n in names if model.unit(n) == u] for names in (rest, *apart) for u in units)
    return [sorted(model.indexes(names)) for names in parts if names]


def _filler(model: Model, candidates: list[int], last_row: Array) -> str | None:
    """The susceptible if they are not on an axis, or else where most of the living end up."""
    dead = {flow.target for flow in model.flows if flow.kind == "death"}
    fed_by_living = {f.target for f in model.flows if f.kind != "death" and f.source not in dead}
    names = list(model.compartments)

    def merit(name: str) -> tuple[bool, bool, bool, float]:
        size = last_row[names.index(name)]
        return name == model.remainder, name in fed_by_living, name not in model.infected, size

    return max((names[index] for index in candidates), key=merit, default=None)


def _thinned(path: Array) -> Array:
    """Points evenly spaced along the path's length, with more for one that winds."""
    scale = np.maximum(path.max(axis=1, keepdims=True), 1e-300)
    length = np.append(0, np.hypot(*np.diff(path / scale)).cumsum())
    count = int(_PATH_POINTS * np.clip(length[-1] / 2, 1, 8))
    kept = np.searchsorted(length, np.linspace(0, length[-1], count))
    return path[:, np.union1d(kept, [len(length) - 1])]


def _zero_contour(grid: Array, heights: Array) -> Array:
    """Marching squares: a segment between each two sides of a cell on which the sign changes."""
    field = np.concatenate([grid, heights[None]])
    corners = [field[:, :-1, :-1], field[:, :-1, 1:], field[:, 1:, 1:], field[:, 1:, :-1]]
    first = np.stack(corners, axis=-1)
    second = np.roll(first, -1, axis=-1)
    crossed = (first[2] > 0) != (second[2] > 0)
    first, second = first[:, crossed], second[:, crossed]
    points: Array = first[:2] + (second[:2] - first[:2]) * first[2] / (first[2] - second[2])
    return points.reshape(2, -1, 2)
