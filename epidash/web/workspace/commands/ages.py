"""Commands that switch ages on and off, and choose the bands or the groups."""

import contextlib

from epidash.errors import InputError
from epidash.models.definition import MAX_POPULATION
from epidash.simulation import phrases
from epidash.simulation.ages_format import USUAL_EDGES
from epidash.simulation.groups_text import read_groups
from epidash.simulation.scenario import resolve
from epidash.web.workspace import Workspace
from epidash.web.workspace.commands.choices import choose_country
from epidash.web.workspace.commands.command import Edited
from epidash.web.workspace.commands.groups import with_groups
from epidash.web.workspace.regrouping import country_of

_PER_CENT_WITH_ROUNDING = 102


def use_country_ages(workspace: Workspace, code: str | None) -> Edited:
    """Takes the usual bands and the contacts of a country. None is the scenario's own country."""
    if code:
        workspace = choose_country(workspace, code).workspace
    if country_of(resolve(workspace.scenario)) is None:
        raise InputError("Ages come from a country. Choose one first.", code="ages_without_country")
    return with_groups(workspace, {"bands": USUAL_EDGES})


def switch_ages_off(workspace: Workspace, _: None) -> Edited:
    ages = resolve(workspace.scenario).ages
    edited, notice = with_groups(workspace, None)
    if ages and ages.from_preset:
        notice = (
            "Everyone now has the same risks, whatever the country's ages, so the totals can "
            f"differ a lot. {notice}"
        )
    return Edited(edited, notice.strip())


def toggle_band(workspace: Workspace, age: int) -> Edited:
    """Starts a band at this age, or joins the one that starts there to the one before."""
    ages = resolve(workspace.scenario).ages
    edges = {*((ages and ages.given.edges) or USUAL_EDGES)} ^ {age}
    return with_groups(workspace, {"bands": sorted(edges)})


def paste_groups(workspace: Workspace, text: str) -> Edited:
    """Takes groups from a pasted table. One without shares has contacts for the present bands."""
    ages = resolve(workspace.scenario).ages
    pasted = read_groups(text, ages.bands.labels if ages else ())
    if pasted.shares is None and ages:
        kept = ages.given.model_dump(include={"bands", "labels", "shares"}, exclude_none=True)
        edited, notice = with_groups(workspace, kept | {"contacts": pasted.contacts})
        return Edited(edited, f"The bands now have your contacts. {notice}".strip())
    total, counted = sum(pasted.shares or ()), ""
    if _PER_CENT_WITH_ROUNDING < total <= MAX_POPULATION:
        # These are head counts, so they give the population too.
        with contextlib.suppress(InputError):
            scenario = resolve(workspace.scenario | {"population": total}).to_dict()
            workspace = workspace.with_scenario(scenario)
            counted = f" The population is their {phrases.persons(total)}."
    edited, notice = with_groups(workspace, pasted._asdict())
    sizes = zip(pasted.labels, pasted.shares or (), strict=True)
    listed = ", ".join(f"{label} ({phrases.percent(size / total)})" for label, size in sizes)
    return Edited(edited, f"The groups are now {listed}.{counted} {notice}".strip())
