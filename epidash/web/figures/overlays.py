"""What is drawn over a run's curves: its interventions, and labelled levels."""

import math
from typing import Any

import numpy as np

from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario
from epidash.simulation.scenario_format import Intervention, Pulse
from epidash.web.figures import style
from epidash.web.figures.axes import ValueAxis
from epidash.web.figures.timeline import TimeAxis
from epidash.web.workspace.change_names import bands_note, change_name

# Labels hang in rows from the top, clear of a flattened curve and under the label of the end.
# handles.mjs puts the matching handles there.
_ROWS, _ROW_PIXELS, _FIRST_ROW = 10, 24, 1.6
# Past this share of the days, a label goes to the left of its day.
_LABELS_TURN_AT = 0.75
# About the share of a narrow chart that one letter takes.
_LETTER_SHARE = 0.018
_MOST_PULSE_LINES = 40
_MOST_SPELLS = 150
_LONGEST_LABEL = 28


def shortened(name: str, max_letters: int) -> str:
    """Cuts a long name in the middle, since related names tend to differ at the end."""
    half = max_letters // 2
    return name if len(name) <= max_letters else f"{name[:half]}…{name[-half:]}"


def short_label(name: str) -> str:
    """Makes a label of a user's name for a run or a change."""
    return style.plain(shortened(name, _LONGEST_LABEL))


def _change_label(scenario: Scenario, change: Intervention | Pulse) -> str:
    note = bands_note(scenario, change).strip()
    return f"{short_label(change_name(scenario.model, change))} {short_label(note)}".rstrip()


def mark_changes(layout: style.Layout, scenario: Scenario, x: TimeAxis) -> None:
    def span(start: float, end: float, **look: Any) -> None:
        place = {"x0": x.at(start), "x1": x.at(end), "yref": "paper", "y0": 0, "y1": 1}
        layout["shapes"].append({"layer": "below", **place, **look})

    labels = []
    shade = style.faded(style.ACCENT, 0.1 / math.sqrt(max(len(scenario.interventions), 1)))
    most_spells = _MOST_SPELLS // max(sum(bool(each.every) for each in scenario.interventions), 1)
    for change in scenario.interventions:
        name = _change_label(scenario, change)
        repeat = f", {phrases.every(change.every)}" if change.every else ""
        # The handle of a short spell's end would cover a label at its start.
        end = change.end or math.inf
        is_short = change.every or end - change.start < _LETTER_SHARE * (len(name) + 3) * x.days
        day = end if is_short and end < _LABELS_TURN_AT * x.days else change.start
        labels.append((name + repeat, day))
        spells = _spells(change, x.days, most_spells)
        # Narrow spells seldom overlap, and would not show in the lighter shade.
        colour = style.faded(style.ACCENT, 0.12) if len(spells) > 1 else shade
        for start, end in spells:
            span(start, end, type="rect", fillcolor=colour, line={"width": 0})
    for pulse in scenario.pulses:
        labels.append((_change_label(scenario, pulse), pulse.start))
        stop = min(pulse.end or math.inf, x.days + 1e-6)
        days = np.arange(pulse.start, stop, pulse.every or 2 * stop).tolist()
        for day in days if len(days) * len(scenario.pulses) <= _MOST_PULSE_LINES else days[:1]:
            span(day, day, type="line", line={"color": style.ACCENT, "width": 1})
    for name, points in scenario.series.items():
        first, last = (min(max(day, 0), x.days) for day in (points[0][0], points[-1][0]))
        if first < last:
            labels.append((short_label(scenario.model.label(name)), first))
            span(first, last, type="rect", fillcolor=shade, line={"width": 0})
    for index, (name, start) in enumerate(labels):
        if start <= x.days and len(labels) <= _ROWS:
            side = 1 if start < _LABELS_TURN_AT * x.days else -1
            layout["annotations"].append(
                {
                    "text": name,
                    "x": x.at(start),
                    "xanchor": "left" if side > 0 else "right",
                    "xshift": 10 * side,
                    "yref": "paper",
                    "y": 1,
                    "yanchor": "middle",
                    "yshift": -_ROW_PIXELS * (index + _FIRST_ROW),
                    "showarrow": False,
                    "bgcolor": "#ffffff",
                    "opacity": 0.9,
                }
            )


def _spells(change: Intervention, days: int, most: int) -> list[tuple[float, float]]:
    """The stretches to shade. More than `most` spells would blur together, and become one."""
    if change.start > days:
        return []
    if not (change.every and change.end):
        return [(change.start, min(change.end or days, days))]
    count = math.ceil((days - change.start) / change.every)
    if count > most:
        return [(change.start, days)]
    offsets = (repeat * change.every for repeat in range(count))
    return [(change.start + offset, min(change.end + offset, days)) for offset in offsets]


def mark_level(
    layout: style.Layout, y: ValueAxis, level: float, text: str, colour: str = style.GREY
) -> None:
    """A labelled horizontal line in the upper panel."""
    height = y.at(level)
    line = {"color": colour, "width": 1.5, "dash": "dash"}
    place = {"xref": "paper", "x0": 0, "x1": 1, "y0": height, "y1": height}
    layout["shapes"].append({"type": "line", "line": line, **place})
    layout["annotations"].append(
        {
            "name": "level",
            "text": text,
            "xref": "paper",
            "x": 1,
            "xanchor": "right",
            # The handle of an intervention that never ends is on the right edge.
            "xshift": -10,
            "y": math.log10(height) if y.view.log else height,
            "yanchor": "bottom",
            "showarrow": False,
        }
    )
