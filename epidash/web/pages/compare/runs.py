"""Which runs the Compare page shows."""

from epidash.simulation.scenario import ScenarioData
from epidash.simulation.study import study_runs
from epidash.web.figures import style
from epidash.web.figures.runs import NamedRun
from epidash.web.workspace import Pin, Workspace, run, run_together
from epidash.web.workspace.runs import OVER_TIME

_DOING_NOTHING_COLOUR = style.GREY
# Links store the baseline as a row of the table, so this limit cannot change.
_MAX_PINS_BESIDE_NOTHING = 6


def compared_runs(workspace: Workspace) -> list[NamedRun]:
    """Solves the chosen published runs, or else the user's own."""
    choice = workspace.compare.study
    published = study_runs(choice.preset, choice.start) if choice else []
    pins = [Pin(name=each.name, scenario=each.scenario) for each in published]
    coloured = list(zip(pins, style.RUN_COLOURS, strict=False)) or _own_runs(workspace)
    results = run_together([pin.scenario for pin, _ in coloured])
    return [
        NamedRun(pin.name, colour, result, "dot" if colour == _DOING_NOTHING_COLOUR else "solid")
        for (pin, colour), result in zip(coloured, results, strict=True)
    ]


def _own_runs(workspace: Workspace) -> list[tuple[Pin, str]]:
    """The pinned runs and the current one, after doing nothing if all are changes to one run."""
    current = run(workspace.scenario).scenario.to_dict()
    runs = [
        (Pin(name=pin.name.strip() or f"Run {number}", scenario=pin.scenario), colour)
        for number, (pin, colour) in enumerate(
            zip(workspace.pins, style.RUN_COLOURS, strict=False), 1
        )
    ]
    if all(_without(pin.scenario) != _without(current) for pin in workspace.pins):
        runs.append((Pin(name="Current run", scenario=current), style.ACCENT))
    untouched = _without(current, *OVER_TIME)
    if len(workspace.pins) <= _MAX_PINS_BESIDE_NOTHING and all(
        _without(pin.scenario, *OVER_TIME) == untouched and any(map(pin.scenario.get, OVER_TIME))
        for pin, _ in runs
    ):
        nothing = {key: value for key, value in current.items() if key not in OVER_TIME}
        runs.insert(0, (Pin(name="Doing nothing", scenario=nothing), _DOING_NOTHING_COLOUR))
    return runs


def _without(scenario: ScenarioData, *fields: str) -> ScenarioData:
    """The scenario less these fields, and less those that only change how a run is shown."""
    return {k: v for k, v in scenario.items() if k not in (*fields, "days", "start_date")}
