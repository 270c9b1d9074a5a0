"""A fit as an XLSX workbook."""

from collections.abc import Iterator

from epidash.fitting.result import Fit, SeriesFit
from epidash.fitting.unknowns import REPORTED
from epidash.simulation.scenario import Scenario, resolve
from epidash.web.exports.sheets import Sheet, SheetRow, write_xlsx
from epidash.web.exports.workbook import counted, facts_sheet
from epidash.web.pages.fit.outcome import OBJECTIVE_VALUES, r0_title, run_warnings, shown_interval
from epidash.web.pages.fit.reading import Reading
from epidash.web.pages.fit.reading_controls import controls

_ESTIMATES = ["Quantity", "Name", "Estimate", "95% low", "95% high", "Unit"]
_ESTIMATES += ["In the equations", "Unit in the equations"]
_REPORTS = ["Series", "Date", "Day", "Days covered", "Observed", "Fitted"]
_REPORTS += ["95% band, low", "95% band, high", "Unit"]
_REPORTS += ["Residual (standard deviations)", "Held out of the fit"]


def fit_workbook(fit: Fit, data_name: str, reading: Reading) -> bytes:
    scenario = resolve(fit.scenario)
    sheets = [
        Sheet("Estimates", _ESTIMATES, _estimates(fit), 24),
        Sheet("Reports", _REPORTS, _reports(fit, scenario), 14),
        Sheet("About", ["Item", "Value"], _about(fit, scenario, data_name), 50),
        Sheet("How the file was read", ["Item", "Value"], _how_read(reading), 50),
        facts_sheet("Scenario", scenario),
    ]
    return write_xlsx(sheets)


def _estimates(fit: Fit) -> Iterator[SheetRow]:
    for name, value in fit.estimates.items():
        unknown, interval = fit.unknowns[name], fit.intervals[name]
        ends = shown_interval(unknown, interval) if interval else (None, None)
        quantity = unknown.quantity
        shown = (quantity.shown(value), *ends, quantity.shown_unit)
        yield [unknown.label, name, *shown, value, quantity.unit]
    if fit.verdict.grade != "failed":
        low, high = fit.r0_interval or (None, None)
        yield [r0_title(fit), "r0", fit.r0, low, high, "infections per case"]


def _unit(scenario: Scenario, series: SeriesFit) -> str:
    return counted(scenario, next(iter(series.compartments), None))


def _reports(fit: Fit, scenario: Scenario) -> Iterator[SheetRow]:
    for each in fit.series:
        when = (each.dates or [""] * len(each.days), each.days, each.spans)
        units = [_unit(scenario, each)] * len(each.days)
        counts = (each.observed, each.fitted, each.low, each.high, units)
        rows = zip(*when, *counts, each.residuals, each.held_out, strict=True)
        yield from ([each.label, *row] for row in rows)


def _about(fit: Fit, scenario: Scenario, data_name: str) -> Iterator[SheetRow]:
    yield ["Data", data_name]
    yield ["Verdict", fit.verdict.text]
    yield ["Model", scenario.model.name]
    yield [OBJECTIVE_VALUES[fit.settings.objective], fit.objective]
    yield ["AIC", fit.aic]
    settings = fit.settings.to_dict()
    if REPORTED in fit.estimates:
        settings["reported"] = f"{fit.reported:.4g} (estimated)"
    yield from ([f"Setting: {key}", str(value)] for key, value in settings.items())
    for each in fit.series:
        if score := each.hold_out:
            label = f"{each.label} ({_unit(scenario, each)})"
            yield [f"{label}: mean error when held out", score.error]
            yield [f"{label}: mean error of “same as the last period”", score.naive_error]
    yield from (["Warning", text] for text in (*fit.warnings, *run_warnings(fit)))
    yield from (["Note", text] for text in fit.notes)


def _how_read(reading: Reading) -> Iterator[SheetRow]:
    """The reader's choices and notes. A label that few patients share is left out."""
    account = reading.account
    for control in controls(account):
        argument, value = control["argument"], control["value"]
        if not value or control.get("isUnused"):
            continue
        shown = next(each["label"] for each in control["options"] if each["value"] == value)
        is_filter = argument.startswith("where.")
        is_shared = value in account.choices[argument].options
        if account.is_line_list and (is_filter or argument == "place") and not is_shared:
            shown = "(not recorded, because it could identify a patient)"
        yield [f"Filter: {control['label']}" if is_filter else control["label"], shown]
    if reading.cases is not None:
        yield from (["Note", text] for text in reading.cases.attrs.get("notes", []))
