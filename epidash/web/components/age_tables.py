"""What the browser needs to draw the pyramid and the contacts of the By age view."""

from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from epidash.models.columns import DEATHS, INFECTIONS
from epidash.models.equations import Array
from epidash.simulation import summary
from epidash.simulation.ages import Ages
from epidash.simulation.result import Result
from epidash.web.figures import by_age
from epidash.web.workspace import View

_CONTACTS_CREDIT = "Contacts are synthetic estimates, not surveys (Prem and others 2017 and 2021)."
_AGES_CREDIT = "Ages: UN World Population Prospects 2024."
_OWN_CREDIT = "The contacts are your own, averaged so that both sides agree."


class AgeTables(TypedDict):
    """Each list has an entry for each band, unless it says otherwise."""

    #: "Age" or "Group".
    noun: str
    #: Ages are listed with the oldest at the top.
    areAges: bool
    labels: list[str]
    #: Empty if the chart has no curves by band.
    colours: list[str]
    people: list[float]
    #: Whether the counts are shares of the population.
    inShares: bool
    #: A row for each day on which the player can stop, and a last row for the whole outbreak.
    #: There are no rows while a lesson hides the outcome.
    infected: list[list[float]]
    #: The same, or None if nobody can die.
    deaths: list[list[float]] | None
    #: How far the last row reaches, or "" if it is to the end of the outbreak.
    period: str
    #: The contacts a day of one person in a row's band with a column's band.
    contacts: list[list[float]]
    #: The sources, in short.
    credit: str


def tables_in_view(result: Result, view: View, days: Sequence[int]) -> AgeTables | None:
    """Gives the tables only if the view is by age."""
    return age_tables(result, days) if view.quantity == by_age.KEY else None


def age_tables(result: Result, days: Sequence[int]) -> AgeTables | None:
    """Gives None without ages. `days` are those on which the player can stop."""
    bands, ages = result.bands, result.scenario.ages
    if bands is None or ages is None:
        return None
    rows = bands.at(result.day_rows[list(days)])
    # As on the cards, the first cases count as infected.
    first_cases = result.indicators.initially_infected * ages.bands.shares
    infected = first_cases + np.vstack([rows[..., INFECTIONS], bands.total_infected])
    deaths = np.vstack([rows[..., DEATHS], bands.total_deaths])
    return AgeTables(
        noun=by_age.band_noun(result),
        areAges=ages.bands.are_ages,
        labels=list(bands.labels),
        colours=by_age.band_colours(len(bands.labels)),
        people=bands.population.tolist(),
        inShares=result.scenario.in_shares,
        infected=_rounded(result, infected),
        deaths=_rounded(result, deaths) if summary.counts_deaths(result) else None,
        period=summary.totals_period(result),
        contacts=ages.bands.all_contacts.round(4).tolist(),
        credit=_credit(ages),
    )


def _rounded(result: Result, counts: Array) -> list[list[float]]:
    """Rounds counts, which keeps each answer to a drag short."""
    person = result.scenario.one_person
    rounded: list[list[float]] = (np.maximum(counts / person, 0).round(1) * person).tolist()
    return rounded


def _credit(ages: Ages) -> str:
    contacts = _OWN_CREDIT if ages.given.contacts else _CONTACTS_CREDIT
    return f"{_AGES_CREDIT} {contacts}" if ages.bands.are_ages else contacts
