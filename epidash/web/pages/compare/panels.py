"""The Compare page's sidebar: the user's own runs, or the example while it is open."""

from dash import html
from dash.development.base_component import Component

from epidash.simulation.presets import get_preset
from epidash.simulation.study import study_runs, the_study
from epidash.web.components.widgets import options, widget
from epidash.web.figures import style
from epidash.web.pages.compare.tables import start_label

_STUDY = ["compare", "study"]
_FIRST_PIN = ["pins", 0]
_EXAMPLE_NAME = "Four models of Ebola"


def sidebar() -> Component:
    panels = [widget("Unless", _own_runs(), path=_STUDY), widget("When", _example(), path=_STUDY)]
    return html.Div(panels, className="sidebar")


def _own_runs() -> Component:
    explore = widget("PageLink", "Explore", page="explore")
    pin = widget("Action", "Pin the current run", command="pin", argument="", look="primary")
    steps = [
        html.Li("Pin a run to keep it."),
        html.Li(["Change something on ", explore, ", such as R₀ or the model."]),
        html.Li("Come back to see both runs, and how they differ."),
    ]
    next_step: list[str | Component] = [
        "To add a run, change something on ",
        explore,
        " and come back.",
    ]
    pinned = [widget("Pins", colours=style.RUN_COLOURS), html.P(next_step, className="hint")]
    parts = [
        html.H2("Your runs"),
        widget("Unless", [html.Ol(steps, className="first-steps"), pin], path=_FIRST_PIN),
        widget("When", pinned, path=_FIRST_PIN),
        html.H2("Example"),
        _study_button(_EXAMPLE_NAME, _fullest_choice()),
    ]
    return html.Div(parts, className="compare-panel")


def _fullest_choice() -> dict[str, object]:
    """The first outbreak, from the first start in which every model takes part."""
    study = the_study()
    preset = study.presets[0]
    counts = [len(study_runs(preset, start)) for start in range(len(study.starts))]
    return {"preset": preset, "start": counts.index(max(counts))}


def _example() -> Component:
    study = the_study()
    outbreaks = options((preset, get_preset(preset).name) for preset in study.presets)
    starts = options(enumerate(map(start_label, study.starts)))
    about = (
        f"A thesis ({study.name}) ran the same outbreak through four models. "
        "SIR has no exposed people, so it is left out of the starts that have some."
    )
    parts = [
        _study_button("Back to your runs", None),
        html.H2(f"Example: {_EXAMPLE_NAME}"),
        html.P(about, className="hint"),
        widget("Select", label="Outbreak", path=[*_STUDY, "preset"], options=outbreaks),
        widget("Select", label="On day 0", path=[*_STUDY, "start"], options=starts),
        widget("Action", "Pin these runs to change them", command="pin_study", look="link"),
    ]
    return html.Div(parts, className="compare-panel")


def _study_button(label: str, choice: dict[str, object] | None) -> Component:
    """Opens the example with this choice, or closes it if there is none."""
    only = options([(choice, label)])
    return widget("Segmented", label="Example", path=_STUDY, options=only, className="example")
