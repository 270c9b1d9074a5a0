"""The phase plane."""

import numpy as np

from epidash.analysis.equilibria import Equilibrium
from epidash.analysis.long_run_text import named, verdict
from epidash.analysis.phase import Plane
from epidash.models.equations import Array
from epidash.web.figures import style

_ARROWS = (19, 11)
# The chart's usual width over its height, so that arrows look equally long in all directions.
_SHAPE = np.array([[1.8], [1.0]])


def phase_figure(plane: Plane, added: list[Array], equilibria: list[Equilibrium]) -> style.Figure:
    model = plane.scenario.model
    examples, own = plane.paths(plane.example_starts()), plane.paths(added)
    steady = [np.array([[each.state[name]] for name in plane.names]) for each in equilibria]
    points = np.hstack([plane.own_path, *examples, *own, *steady])
    highest = np.where(np.isfinite(points), points, 0).max(axis=1)
    extent = 1.06 * np.maximum(highest, plane.smallest_reach)

    data = []
    if plane.is_whole_system:
        colours = style.compartment_colours(model)
        data.append(_direction_field(plane, extent))
        for name, segments in zip(plane.names, plane.nullclines(extent), strict=True):
            data.append(_lines(f"{name} stands still", segments, colours[name], 2))
    data += _paths("Other starts", examples, style.GREY, 1.3, extent)
    data += _paths("Your starts", own, style.VIOLET, 2, extent)
    data += _paths("This scenario", [plane.own_path], style.ACCENT, 3, extent)
    for each, point in zip(equilibria, steady, strict=True):
        if np.isfinite(point).all() and not each.continuum:
            symbol = "diamond" if each.stable else "diamond-open"
            edge = {"width": 2, "color": style.PINK}
            marker = {"symbol": symbol, "size": 12, "color": style.PINK, "line": edge}
            data.append(_markers(point, marker, name=f"{verdict(each)} equilibrium"))

    axes = {
        key: style.axis(
            style.plain(f"{named(model, name)}, {model.unit(name) or 'people'}"),
            range=[-0.015 * size, size],
            fixedrange=True,
            showgrid=not plane.is_whole_system,
            **style.amount_formats(plane.scenario, model.unit(name))[0],
        )
        for key, name, size in zip(("xaxis", "yaxis"), plane.names, extent.tolist(), strict=True)
    }
    look = {"legend": style.LEGEND_ABOVE, "showlegend": True, "hovermode": False, "dragmode": False}
    return {"data": data, "layout": {**style.BASE_LAYOUT, **axes, **look}}


def _lines(name: str, pieces: Array, colour: str, width: float, **more: object) -> style.Trace:
    """One trace for (2, pieces, points of each), with a gap after each piece."""
    gaps = np.full((*pieces.shape[:2], 1), np.nan)
    x, y = np.concatenate([pieces, gaps], axis=2).reshape(2, -1)
    line = {"color": colour, "width": width}
    trace = {"type": "scatter", "mode": "lines", "name": name, "line": line}
    return trace | {"x": style.packed(x), "y": style.packed(y), **more}


def _markers(points: Array, marker: dict[str, object], **more: object) -> style.Trace:
    x, y = points.tolist()
    trace = {"type": "scatter", "mode": "markers", "x": x, "y": y, "cliponaxis": False}
    return trace | {"marker": marker, **more}


def _paths(
    name: str, paths: list[Array], colour: str, width: float, extent: Array
) -> list[style.Trace]:
    if not paths:
        return []
    gap = np.full((2, 1), np.nan)
    pieces = [part for path in paths for part in (path, gap, _heading(path, extent), gap)]
    starts = np.array([path[:, 0] for path in paths]).T
    dot = {"color": colour, "size": 5 + 2 * width}
    return [
        _lines(name, np.hstack(pieces)[:, None], colour, width, legendgroup=name),
        _markers(starts, dot, legendgroup=name, showlegend=False),
    ]


def _heading(path: Array, extent: Array) -> Array:
    """An arrowhead part of the way along a path, if it is long enough to carry one."""
    scale = extent[:, None] / _SHAPE
    length = np.hypot(*np.diff(path / scale)).cumsum()
    if not length.size or length[-1] < 0.08:
        return np.empty((2, 0))
    at = int(np.searchsorted(length, min(0.4 * length[-1], 0.5)))
    before, tip = (path[:, [index]] / scale for index in (at, at + 1))
    head: Array = _arrowheads(tip, (tip - before) / np.hypot(*(tip - before)), 0.026)[:, 0] * scale
    return head


def _arrowheads(tips: Array, directions: Array, size: float) -> Array:
    back, side = tips - size * directions, 0.5 * size * directions[::-1] * [[-1], [1]]
    return np.stack([back + side, tips, back - side], axis=2)


def _direction_field(plane: Plane, extent: Array) -> style.Trace:
    steps = ((np.arange(n) + 0.5) / n * size for n, size in zip(_ARROWS, extent, strict=True))
    points = np.array(np.meshgrid(*steps)).reshape(2, -1)
    scale = extent[:, None] / _SHAPE
    velocity = plane.velocity(points) / scale
    speed = np.hypot(*velocity)
    shown = plane.possible(points) & (speed > 0)
    centres, directions = points[:, shown] / scale, velocity[:, shown] / speed[shown]
    tails, tips = centres - 0.02 * directions, centres + 0.02 * directions
    shafts = np.stack([tails, tips], axis=2)
    arrows = np.concatenate([shafts, _arrowheads(tips, directions, 0.012)], axis=2)
    colour = style.faded(style.GREY, 0.5)
    return _lines("Direction", arrows * scale[:, :, None], colour, 1, showlegend=False)
