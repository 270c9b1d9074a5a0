"""A run's bands as tables, for the CSV files, the workbook and the report."""

from typing import NamedTuple

import pandas as pd

from epidash.errors import InputError
from epidash.simulation import phrases, summary
from epidash.simulation.result import Result
from epidash.simulation.tables import daily_table
from epidash.web.exports.csv_files import csv_text, write_csv
from epidash.web.figures.by_age import band_noun


class BandRow(NamedTuple):
    """One band in the report. The numbers are in words."""

    label: str
    people: str
    infected: str
    deaths: str
    #: Its bar in the pyramid, as a share of the widest, and how much of that bar is filled.
    width: float
    filled: float


class Pyramid(NamedTuple):
    noun: str
    rows: list[BandRow]
    has_deaths: bool


def totals_table(result: Result) -> pd.DataFrame:
    """A row for each band, with the columns of `Result.by_age`."""
    if result.by_age is None:
        raise InputError(
            "A table by age needs a scenario with ages. Switch them on.", code="change_needs_ages"
        )
    return result.by_age.reset_index()


def totals_csv(result: Result) -> bytes:
    return _as_csv(totals_table(result))


def daily_csv(result: Result) -> bytes:
    return _as_csv(daily_table(result, by_age=True))


def _as_csv(table: pd.DataFrame) -> bytes:
    safe = {label: csv_text(label) for label in table["band"].unique()}
    return write_csv(table.assign(band=table["band"].map(safe)))


def pyramid(result: Result) -> Pyramid | None:
    """The report's table of who was infected and who died. None without ages."""
    bands, scenario = result.bands, result.scenario
    if bands is None or scenario.ages is None:
        return None
    rows = [
        BandRow(
            label,
            phrases.amount(scenario, people),
            f"{phrases.amount(scenario, infected)} ({phrases.percent(infected / people)})",
            phrases.amount(scenario, deaths),
            width=people / bands.population.max(),
            filled=min(infected / people, 1),
        )
        for label, people, infected, deaths in zip(
            bands.labels,
            bands.population,
            bands.ever_infected(result.indicators.initially_infected),
            bands.total_deaths,
            strict=True,
        )
    ]
    in_order = rows[::-1] if scenario.ages.bands.are_ages else rows
    return Pyramid(band_noun(result), in_order, summary.counts_deaths(result))
