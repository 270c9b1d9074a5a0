"""A run, or a comparison of runs, as an XLSX workbook."""

import functools
from collections.abc import Callable, Mapping, Sequence

import pandas as pd

from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.simulation.summary import counts_deaths
from epidash.simulation.tables import daily_table
from epidash.web.components.setup import sources
from epidash.web.exports import by_age, facts, sizes
from epidash.web.exports.sheets import Sheet, write_xlsx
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
    "hospital_peak": "Most patients who need a bed",
    "days_over_capacity": "Days over capacity",
}
_TOO_LONG = "This table is too long for a workbook. Download “{other} (CSV)” instead."
_OF_PREVALENCE = ("peak_size", "endemic_level")
_OF_PEOPLE = ("initially_infected", "total_infected", "total_deaths", "hospital_peak")
NOT_COUNTED = "not counted"
_FACT_HEADINGS = ["Quantity", "Name", "Value", "Unit", "As shown", "Rate in the equations"]
_CHANGE_HEADINGS = ["Name", "Effect", "When"]

#: Runs with their names.
Runs = Sequence[tuple[str, Result]]
#: One run's numbers, each under its label and its name.
Column = Mapping[tuple[str, str], object]


def workbook(result: Result, pinned: Runs) -> bytes:
    """Writes the run in full. Of the pinned runs, it gives the indicators and the warnings."""
    scenario, runs = result.scenario, [("This run", result), *pinned]
    sheets = [
        _daily_sheet([result], lambda: _daily_columns(result)),
        facts_sheet("Parameters", scenario),
        _indicator_sheet(runs, [_indicators(each) for _, each in runs]),
    ]
    if result.bands:
        table = functools.partial(_daily_columns, result, by_age=True)
        sheets += [_band_totals_sheet(result), _daily_sheet([result], table, by_age=True)]
    sheets += _warning_sheets(runs)
    if changes := facts.changes(scenario):
        sheets.append(Sheet("Interventions", _CHANGE_HEADINGS, changes, 40))
    source_rows = [[line] for line in sources(scenario)]
    sheets.append(Sheet("Sources", [facts.title(scenario)], source_rows, 140))
    return write_xlsx(sheets)


def comparison_sheets(runs: Runs, differences: Sequence[Column]) -> list[Sheet]:
    """Writes every run in full. Each run's `differences` come before its indicators."""
    columns = [{**own, **_indicators(r)} for own, (_, r) in zip(differences, runs, strict=True)]
    scenarios = [(name, result.scenario) for name, result in runs]
    values = [(name, *fact) for name, each in scenarios for fact in facts.facts(each)]
    changes = [(name, *change) for name, each in scenarios for change in facts.changes(each)]
    cited = [
        (n, facts.title(each), line) for n, each in scenarios for line in sources(each) or [""]
    ]
    return [
        _indicator_sheet(runs, columns),
        *([Sheet("Interventions", ["Run", *_CHANGE_HEADINGS], changes, 40)] if changes else []),
        Sheet("Parameters", ["Run", *_FACT_HEADINGS], values, 28),
        _daily_sheet([result for _, result in runs], lambda: _compared_daily(runs)),
        *_compared_band_sheets(runs),
        *_warning_sheets(runs),
        Sheet("Sources", ["Run", "Model", "Source"], cited, 60),
    ]


def facts_sheet(name: str, scenario: Scenario) -> Sheet:
    """A row for each of the scenario's values."""
    return Sheet(name, _FACT_HEADINGS, facts.facts(scenario), 28)


def _warning_sheets(runs: Runs) -> list[Sheet]:
    warnings = [(name, warning) for name, each in runs for warning in each.warnings]
    return [Sheet("Warnings", ["Run", "Warning"], warnings, 60)] if warnings else []


def _compared_daily(runs: Runs) -> pd.DataFrame:
    daily = pd.concat(_daily_columns(result).assign(Run=name) for name, result in runs)
    daily.insert(0, "Run", daily.pop("Run"))
    return daily


def _daily_sheet(
    results: Sequence[Result], make: Callable[[], pd.DataFrame], *, by_age: bool = False
) -> Sheet:
    name = "Daily by age" if by_age else "Daily"
    if not sizes.fits_in_workbook(results, by_age=by_age):
        other = "Daily table by age" if by_age else "All runs" if results[1:] else "Daily table"
        return Sheet(name, [_TOO_LONG.format(other=other)], [], 90)
    table = make()
    return Sheet(name, list(table.columns), table.itertuples(index=False), 18)


def _compared_band_sheets(runs: Runs) -> list[Sheet]:
    """Each band's totals in every run that has ages. Their own parameters are left out."""
    rows = [
        (name, *row[:4], counted(result.scenario))
        for name, result in runs
        if result.bands
        for row in _band_totals_sheet(result).rows
    ]
    totals = (_INDICATORS["total_infected"], _INDICATORS["total_deaths"])
    headings = ["Run", "Age or group", "Population", *totals, "Unit"]
    return [Sheet("By age", headings, rows, 22)] if rows else []


def _band_totals_sheet(result: Result) -> Sheet:
    """Each band's totals, and its own value of each parameter that differs by band."""
    scenario, table = result.scenario, by_age.totals_table(result)
    counts = ("Population", _INDICATORS["total_infected"], _INDICATORS["total_deaths"])
    headings = [band_noun(result), *(f"{words} ({counted(scenario)})" for words in counts)]
    if not counts_deaths(result):
        table[table.columns[len(counts)]] = NOT_COUNTED
    for name, factors in scenario.ages.factors.items() if scenario.ages else ():
        table.insert(
            len(headings), name, factors * scenario.parameters[name], allow_duplicates=True
        )
        headings.append(f"{scenario.model.label(name)}, {name}")
    return Sheet("By age", headings, table.itertuples(index=False), 22)


def _daily_columns(result: Result, *, by_age: bool = False) -> pd.DataFrame:
    """The daily table, with the name and the unit of each column as its heading."""
    table, scenario = daily_table(result, by_age=by_age), result.scenario
    if scenario.start_date and scenario.start_date < "1900-03":
        table["date"] = table["date"].map(str)  # Spreadsheets have no earlier dates.
    if not counts_deaths(result):
        table = table.drop(columns="new_deaths")
    headings = _daily_headings(scenario)
    # Only the column of bands has no heading there.
    table.columns = [headings.get(name) or band_noun(result) for name in table.columns]
    return table


def _daily_headings(scenario: Scenario) -> dict[str, str]:
    """The heading for each column of the daily table."""
    model, people = scenario.model, counted(scenario)
    headings = {
        "day": "Day",
        "date": "Date",
        "new_infections": f"New infections ({people} per day)",
        "new_deaths": f"New deaths ({people} per day)",
        "Rt": "Reproduction number, Rt (infections per case)",
    }
    for name in model.compartments:
        words = name if model.label(name) == name else f"{model.label(name)}, {name}"
        headings[name] = f"{words} ({counted(scenario, name)})"
    return headings


def counted(scenario: Scenario, compartment: str | None = None) -> str:
    """The unit of a compartment, or else the unit in which the scenario counts people."""
    own = scenario.model.unit(compartment) if compartment else ""
    return own or (facts.SHARE if scenario.in_shares else "people")


def _indicator_sheet(runs: Runs, columns: Sequence[Column]) -> Sheet:
    """A column for each run, and a row for each indicator that any of them has."""
    keys = dict.fromkeys(key for column in columns for key in column)
    rows = [[*key, *(column.get(key) for column in columns)] for key in keys]
    return Sheet("Indicators", ["Indicator", "Name", *(name for name, _ in runs)], rows, 38)


def _indicators(result: Result) -> Column:
    """Each value under its label, with its unit, and its name in the Python API."""
    scenario, found, model = result.scenario, result.indicators, result.scenario.model
    units = dict.fromkeys(_OF_PEOPLE, counted(scenario))
    units |= dict.fromkeys(_OF_PREVALENCE, counted(scenario, model.prevalence[0]))
    values = {key: getattr(found, key) for key in _INDICATORS}
    if not counts_deaths(result):
        values["total_deaths"] = NOT_COUNTED
    rows = [(label, key, units.get(key), values[key]) for key, label in _INDICATORS.items()]
    rows += [
        (f"{model.label(name)} at the end", f"at_end.{name}", counted(scenario, name), size)
        for name, size in found.at_end.items()
    ]
    return {(f"{label} ({unit})" if unit else label, key): size for label, key, unit, size in rows}
