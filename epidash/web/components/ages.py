"""The sidebar's section on ages and groups, and what its widgets need to know of a run."""

from typing import TypedDict

from dash.development.base_component import Component

from epidash.simulation.ages_format import MAX_BANDS
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.simulation.world_data import GROUP_YEARS
from epidash.web.components.fields import parameter_props
from epidash.web.components.widgets import Option, options, section, widget
from epidash.web.workspace.age_measures import age_measures
from epidash.web.workspace.change_names import CONTACTS


class AgesReadout(TypedDict):
    labels: list[str]
    shares: list[float]
    #: By setting, added up: the contacts a day of one person in each band with each band.
    contacts: list[list[float]]
    #: The settings that an intervention can name.
    settings: list[Option]
    #: For each parameter that the preset gives by age: each band's value over the slider's.
    presetFactors: dict[str, list[float]]
    #: The ready-made interventions: the value that `add_change` reads, a label and a help text.
    measures: list[dict[str, str]]
    sources: list[str]


def readout(result: Result) -> AgesReadout | None:
    """Describes a run's bands, if it has any."""
    ages = result.scenario.ages
    if ages is None:
        return None
    bands = ages.bands
    return AgesReadout(
        labels=list(bands.labels),
        shares=bands.shares.tolist(),
        contacts=bands.all_contacts.round(3).tolist(),
        settings=options(each for each in CONTACTS.items() if each[0] in {"all", *bands.contacts}),
        presetFactors={n: f.tolist() for n, f in ages.factors.items() if n not in ages.means},
        measures=[
            {"value": key, "label": measure.name, "help": measure.help}
            for key, measure in age_measures(result).items()
        ],
        sources=list(ages.sources),
    )


def ages_panel(defaults: Scenario) -> Component:
    """Lays out the choice of bands, the values by band, and the way to paste groups."""
    model = defaults.model
    parameters = [
        {
            "name": name,
            "isTransmission": name in model.transmission,
            "defaultValue": defaults.parameters[name],
            "look": parameter_props(name, parameter),
        }
        for name, parameter in model.parameters.items()
        if name not in model.lags
    ]
    edges = [GROUP_YEARS * index for index in range(1, MAX_BANDS)]
    return section("Ages and groups", [widget("AgeSettings", edges=edges, parameters=parameters)])
