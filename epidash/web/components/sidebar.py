"""The sidebar that edits the scenario, on every page that shows one."""

from typing import TypedDict

import dash
from dash import Input, Output, html
from dash.development.base_component import Component

from epidash.errors import InputError
from epidash.simulation import phrases, summary
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components import ages, changes, panels, setup
from epidash.web.components.widgets import opener, section, when_opened, widget
from epidash.web.figures import style
from epidash.web.workspace.held import transmission_per_r0
from epidash.web.workspace.origin import ChangedChoices, changed_choices, defaults_of


class SidebarReadouts(TypedDict):
    """What every page with the sidebar adds to its live answer."""

    #: Each derived value with its unit, by name.
    derived: dict[str, str]
    #: The transmission rates that give R0 = 1, or None if R0 cannot be set.
    perR0: dict[str, float] | None
    #: The sentence under the beds.
    hospital: str
    changedChoices: ChangedChoices
    #: Takes the place of the preset's note once the run is changed.
    startSentence: str
    warnings: list[str]
    ages: ages.AgesReadout | None


def sidebar(*, has_menus: bool = True) -> Component:
    """Lays out the sidebar. The callbacks of `install` fill the parts that depend on the model.

    A page that has its own menus of models, presets and countries can leave the sidebar's out.
    """
    pins = section("Pinned runs", [widget("Pins", colours=style.RUN_COLOURS)])
    menus = [setup.choosers()] if has_menus else []
    choices = [*menus, html.Div(id="provenance", className="provenance")]
    values = [
        html.Div(id="reset-all"),
        html.Div(id="main-sliders"),
        html.Div([html.Div(id="changes"), html.Div(id="adder")], className="what-if"),
        widget("When", pins, path=["pins", 0]),
        opener("settings", "More settings"),
        when_opened("settings", html.Div(id="more-settings")),
    ]
    return html.Div(
        [
            html.Section(choices, className="setup"),
            widget("InertWhileStale", html.Div(values, id="parameters"), className="controls"),
        ],
        className="sidebar",
    )


def chosen_defaults(chosen: object) -> Scenario:
    """Gives a callback the defaults of the model, preset and country that the browser sent.

    If they are not valid, it stops the callback, which leaves the page as it is.
    """
    try:
        return defaults_of(chosen if isinstance(chosen, dict) else {})
    except InputError:
        raise dash.exceptions.PreventUpdate from None


def install(app: dash.Dash) -> None:
    """Adds the callbacks that rebuild the sidebar for another model, or for other changes."""
    parts = ("provenance", "adder", "reset-all", "main-sliders", "more-settings")

    @app.callback([Output(part, "children") for part in parts], Input("setup-state", "data"))
    def show_controls(chosen: object) -> tuple[Component | list[Component], ...]:
        defaults = chosen_defaults(chosen)
        return (
            setup.provenance(defaults),
            changes.adder(defaults.model),
            panels.reset_all(defaults),
            panels.main_panel(defaults),
            panels.more_settings(defaults),
        )

    @app.callback(Output("changes", "children"), Input("changes-state", "data"))
    def show_changes(data: object) -> list[Component]:
        try:
            shape = changes.ChangesShape.read(data, "The changes")
            return changes.panel(chosen_defaults(shape.setup), shape)
        except InputError:
            raise dash.exceptions.PreventUpdate from None


def readouts(result: Result, *, shows_more: bool = True) -> SidebarReadouts:
    """Gives the parts of the sidebar that follow the run, with those under More settings."""
    scenario, model = result.scenario, result.scenario.model
    # Values by band override the rates that the R0 slider would set.
    has_rates_by_band = scenario.ages and scenario.ages.means.keys() & set(model.transmission)
    derived = model.equations.derived(scenario.values) if shows_more else {}
    return SidebarReadouts(
        derived={
            name: phrases.quantity(model.derived[name], float(value))
            for name, value in derived.items()
        },
        perR0=None if has_rates_by_band else transmission_per_r0(scenario, result.indicators.r0),
        hospital=summary.load_sentence(result) if shows_more else "",
        changedChoices=changed_choices(scenario),
        startSentence=setup.start_sentence(result),
        warnings=result.warnings,
        ages=ages.readout(result),
    )
