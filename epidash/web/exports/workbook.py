"""A run as an XLSX workbook."""

import io
import math
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from epidash.simulation.result import Result
from epidash.simulation.tables import daily_table
from epidash.web.components.setup import sources
from epidash.web.exports import facts

# Users' text is never a formula or a link, whatever it starts with.
OPTIONS = {
    "in_memory": True,
    "strings_to_formulas": False,
    "strings_to_urls": False,
    "default_date_format": "yyyy-mm-dd",
}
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
_OF_PREVALENCE = ("peak_size", "endemic_level")
_OF_PEOPLE = ("initially_infected", "total_infected", "total_deaths", "hospital_peak")


def workbook(result: Result, pinned: Sequence[tuple[str, Result]]) -> bytes:
    scenario = result.scenario
    table = daily_table(result)
    if scenario.start_date and scenario.start_date < "1900-03":
        table["date"] = table["date"].map(str)  # Spreadsheets have no earlier dates.
    runs = [("This run", result), *pinned]
    columns = [(name, _indicators(each)) for name, each in runs]
    keys = dict.fromkeys(key for _, column in columns for key in column)
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, OPTIONS) as book:
        add_sheet(book, "Daily", table.columns, table.itertuples(index=False), 14)
        add_sheet(
            book,
            "Parameters",
            ["Quantity", "Name", "Value", "Unit", "As shown"],
            facts.facts(scenario),
            28,
        )
        add_sheet(
            book,
            "Indicators",
            ["Indicator", "Name", *(name for name, _ in columns)],
            ([*key, *(column.get(key) for _, column in columns)] for key in keys),
            32,
        )
        if warnings := [(name, warning) for name, each in runs for warning in each.warnings]:
            add_sheet(book, "Warnings", ["Run", "Warning"], warnings, 60)
        if changes := facts.changes(scenario):
            add_sheet(book, "Interventions", ["Name", "Effect", "When"], changes, 40)
        add_sheet(
            book, "Sources", [facts.title(scenario)], ([line] for line in sources(scenario)), 140
        )
    return stream.getvalue()


def _indicators(result: Result) -> dict[tuple[str, str], Any]:
    """Each value under its label, with any unit but people, and its name in the Python API."""
    found, model = result.indicators, result.scenario.model
    people = facts.SHARE if result.scenario.in_shares else ""
    units = dict.fromkeys(_OF_PEOPLE, people)
    units |= dict.fromkeys(_OF_PREVALENCE, model.unit(model.prevalence[0]) or people)
    rows = [(label, key, units.get(key), getattr(found, key)) for key, label in _INDICATORS.items()]
    rows += [
        (f"{model.label(name)} at the end", f"at_end.{name}", model.unit(name) or people, size)
        for name, size in found.at_end.items()
    ]
    return {(f"{label} ({unit})" if unit else label, key): size for label, key, unit, size in rows}


def add_sheet(
    book: Any, name: str, headings: Sequence[str], rows: Iterable[Sequence[Any]], width: int
) -> None:
    sheet = book.add_worksheet(name)
    # write() reads "{=…}" as an array formula even with strings_to_formulas off.
    sheet.add_write_handler(str, lambda target, *cell: target.write_string(*cell))
    sheet.write_row(0, 0, headings, book.add_format({"bold": True}))
    sheet.freeze_panes(1, 0)
    sheet.set_column(0, len(headings) - 1, width)
    for number, row in enumerate(rows, 1):
        sheet.write_row(number, 0, [_cell(value) for value in row])


def _cell(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return "infinite" if math.isinf(value) else None
    return value
