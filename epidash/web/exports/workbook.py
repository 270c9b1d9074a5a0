"""A run as an XLSX workbook."""

from collections.abc import Iterable, Sequence

import pandas as pd

from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.simulation.tables import daily_table
from epidash.web.components.setup import sources
from epidash.web.exports import by_age, facts
from epidash.web.exports.sheets import Sheet, SheetRow, write_xlsx
from epidash.web.figures.by_age import band_noun

_INDICATORS = {
    "r0": "R₀",
    "outcome": "Outcome",
    "peak_day": "Peak day",
    "peak_size": "Cases at the peak",
    "end_day": "End day",
    "regrows_day": "Regrows by day",
    "endemic_level": "Cases at the endemic level",
    "initially_infected": "Infected on day 0",
    "total_infected": "Infections after day 0",
    "total_deaths": "Deaths",
    "totals_day": "Totals stop on day",
    "herd_immunity": "Herd-immunity threshold (share)",
    "growth_rate": "Growth rate at the start (per day)",
    "doubling_days": "Doubling time (days)",
    "halving_days": "Halving time (days)",
    "hospital_peak": "Most patients in hospital",
    "days_over_capacity": "Days over capacity",
}
# A workbook is written in memory, so a century in 16 bands is left to the CSV file.
_MAX_CELLS_BY_AGE = 1_000_000
_TOO_LONG = "This table is too long for a workbook. Download “Daily table by age (CSV)” instead."
_OF_PREVALENCE = ("peak_size", "endemic_level")
_OF_PEOPLE = ("initially_infected", "total_infected", "total_deaths", "hospital_peak")


def workbook(result: Result, pinned: Sequence[tuple[str, Result]]) -> bytes:
    """Writes the run in full. Of the pinned runs, it gives the indicators and the warnings."""
    scenario, runs = result.scenario, [("This run", result), *pinned]
    sheets = [_daily_sheet(result), facts_sheet("Parameters", scenario), _indicator_sheet(runs)]
    if result.bands:
        sheets += [_band_totals_sheet(result), _daily_by_age_sheet(result)]
    if warnings := [(name, warning) for name, each in runs for warning in each.warnings]:
        sheets.append(Sheet("Warnings", ["Run", "Warning"], warnings, 60))
    if changes := facts.changes(scenario):
        sheets.append(Sheet("Interventions", ["Name", "Effect", "When"], changes, 40))
    source_rows = [[line] for line in sources(scenario)]
    sheets.append(Sheet("Sources", [facts.title(scenario)], source_rows, 140))
    return write_xlsx(sheets)


def facts_sheet(name: str, scenario: Scenario) -> Sheet:
    """A row for each of the scenario's values."""
    return Sheet(name, ["Quantity", "Name", "Value", "Unit", "As shown"], facts.facts(scenario), 28)


def _daily_sheet(result: Result) -> Sheet:
    return Sheet("Daily", _daily_headings(result.scenario), _rows(result, daily_table(result)), 18)


def _daily_by_age_sheet(result: Result) -> Sheet:
    scenario, table = result.scenario, daily_table(result, by_age=True)
    if table.size > _MAX_CELLS_BY_AGE:
        return Sheet("Daily by age", [_TOO_LONG], [], 90)
    # The daily table has these columns too, apart from the band.
    headings = dict(zip(daily_table(result).columns, _daily_headings(scenario), strict=True))
    dates = ["Day", *(["Date"] if scenario.start_date else [])]
    counts = [headings[name] for name in table.columns[len(dates) + 1 :]]
    return Sheet("Daily by age", [*dates, band_noun(result), *counts], _rows(result, table), 18)


def _band_totals_sheet(result: Result) -> Sheet:
    """Each band's totals, and its own value of each parameter that differs by band."""
    scenario, table = result.scenario, by_age.totals_table(result)
    counts = ("Population", _INDICATORS["total_infected"], _INDICATORS["total_deaths"])
    headings = [band_noun(result), *(f"{words} ({counted(scenario)})" for words in counts)]
    for name, factors in scenario.ages.factors.items() if scenario.ages else ():
        table.insert(
            len(headings), name, factors * scenario.parameters[name], allow_duplicates=True
        )
        headings.append(f"{scenario.model.label(name)}, {name}")
    return Sheet("By age", headings, table.itertuples(index=False), 22)


def _rows(result: Result, table: pd.DataFrame) -> Iterable[SheetRow]:
    start_date = result.scenario.start_date
    if start_date and start_date < "1900-03":
        table["date"] = table["date"].map(str)  # Spreadsheets have no earlier dates.
    rows: Iterable[SheetRow] = table.itertuples(index=False)
    return rows


def _daily_headings(scenario: Scenario) -> list[str]:
    """The name and the unit of each column of the daily table."""
    model, people = scenario.model, counted(scenario)
    compartments = []
    for name in model.compartments:
        words = name if model.label(name) == name else f"{model.label(name)}, {name}"
        compartments.append(f"{words} ({counted(scenario, name)})")
    return [
        "Day",
        *(["Date"] if scenario.start_date else []),
        *compartments,
        f"New infections ({people} per day)",
        f"New deaths ({people} per day)",
        "Reproduction number, Rt (infections per case)",
    ]


def counted(scenario: Scenario, compartment: str | None = None) -> str:
    """The unit of a compartment, or else the unit in which the scenario counts people."""
    own = scenario.model.unit(compartment) if compartment else ""
    return own or (facts.SHARE if scenario.in_shares else "people")


def _indicator_sheet(runs: Sequence[tuple[str, Result]]) -> Sheet:
    """A column for each run, and a row for each indicator that any of them has."""
    columns = [_indicators(result) for _, result in runs]
    keys = dict.fromkeys(key for column in columns for key in column)
    rows = [[*key, *(column.get(key) for column in columns)] for key in keys]
    return Sheet("Indicators", ["Indicator", "Name", *(name for name, _ in runs)], rows, 38)


def _indicators(result: Result) -> dict[tuple[str, str], object]:
    """Each value under its label, with its unit, and its name in the Python API."""
    scenario, found, model = result.scenario, result.indicators, result.scenario.model
    units = dict.fromkeys(_OF_PEOPLE, counted(scenario))
    units |= dict.fromkeys(_OF_PREVALENCE, counted(scenario, model.prevalence[0]))
    rows = [(label, key, units.get(key), getattr(found, key)) for key, label in _INDICATORS.items()]
    rows += [
        (f"{model.label(name)} at the end", f"at_end.{name}", counted(scenario, name), size)
        for name, size in found.at_end.items()
    ]
    return {(f"{label} ({unit})" if unit else label, key): size for label, key, unit, size in rows}
