"""The choice of which curve a view draws: current cases, or one compartment."""

from dash.development.base_component import Component

from epidash.models.definition import Model
from epidash.web.components.widgets import Path
from epidash.web.figures import quantities
from epidash.web.pages.analyse.controls import select


def quantity_select(model: Model, settings_path: Path) -> Component:
    """The control for a view's `quantity` setting."""
    return select("Show", [*settings_path, "quantity"], _titles(model).items(), "prevalence")


def chosen_quantity(model: Model, key: str) -> tuple[str, tuple[str, ...]]:
    """The quantity's title, and the compartments that add up to it.

    A key that was chosen for another model gives current cases.
    """
    titles = _titles(model)
    if key == "prevalence" or key not in titles:
        return titles["prevalence"], model.prevalence
    return titles[key], (key.removeprefix("in:"),)


def _titles(model: Model) -> dict[str, str]:
    """The title of each quantity by its key, with the unit where that is not people."""
    titles = {"prevalence": "Current cases"}
    titles |= {f"in:{name}": model.label(name) for name in model.compartments}
    units = {key: quantities.unit(model, key) for key in titles}
    return {
        key: f"{title} ({units[key]})" if units[key] else title for key, title in titles.items()
    }
