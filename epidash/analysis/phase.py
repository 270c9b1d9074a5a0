"""The plane of two compartments: states behind its points, paths, directions and nullclines."""

import contextlib
from collections.abc import Iterable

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


class Plane:
    """Points are arrays of (2, ...) people."""

    def __init__(self, result: Result, x: str, y: str) -> None:
        self.scenario = scenario = result.scenario
        model = scenario.model
        self.names = (x, y)
        self._axes = model.indexes(self.names)
        shown = slice(result.day_rows[-1] + 1)
        self._times = np.unique(result.trajectory.times[shown])
        rows = result.trajectory.rows[shown]
        self.own_path: Array = _thinned(rows[:, self._axes].T)

        occupied = reachable(scenario)
        occupied[self._axes] = True
        states = general_states(scenario, occupied)
        changes = self._changes(states)
        noise = 1e-10 * np.abs(changes).max()
        #: Whether the compartments always add up to the population.
        self.keeps_total = bool((np.abs(changes.sum(axis=0)) <= noise).all())
        self._others = [i for i in np.flatnonzero(occupied).tolist() if i not in self._axes]
        #: The compartment that takes whoever a point leaves over.
        self.filler = _filler(model, self._others, rows[-1]) if self.keeps_total else None
        #: Whether the two always add up to the population, so that paths keep to one line.
        self.is_line = self.keeps_total and not self._others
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
        if self.filler:
            filler = self.scenario.model.indexes([self.filler])
            states[filler] = 0
            left = self.scenario.population - points.sum(axis=0)
            if held := states[self._others, 0].sum():
                states[self._others] *= np.clip(left / held, 0, 1)
            states[filler] = left - states[self._others].sum(axis=0)
        return states

    def velocity(self, points: Array) -> Array:
        return self._changes(self.states(points))[self._axes]

    def possible(self, points: Array) -> np.ndarray:
        fits = points.sum(axis=0) <= self.scenario.population * (1 + 1e-9)
        return np.asarray(fits | (not self.keeps_total))

    def example_starts(self) -> list[Array]:
        reach = np.maximum(self.own_path.max(axis=1), 1e-3 * self.scenario.population)
        return [] if self.is_line else [reach * shares for shares in _EXAMPLE_STARTS]

    def paths(self, starts: Iterable[Array]) -> list[Array]:
        """Without interventions, over the days shown. A start that cannot be solved has none."""
        population, paths = self.scenario.population, []
        for start in starts:
            point = start
            if self.is_line or not self.possible(start):
                point = start + (population - start.sum()) / 2
                point = np.clip(point, 0, population)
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
