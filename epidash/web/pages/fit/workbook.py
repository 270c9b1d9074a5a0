"""A fit as an XLSX workbook."""

from collections.abc import Iterator

from epidash.fitting.result import Fit
from epidash.simulation.scenario import resolve
from epidash.web.exports.sheets import Sheet, SheetRow, write_xlsx
from epidash.web.exports.workbook import facts_sheet
from epidash.web.pages.fit.outcome import OBJECTIVE_VALUES, run_warnings, shown_interval

_ESTIMATES = ["Quantity", "Name", "Estimate", "95% low", "95% high", "Unit", "In the equations"]
_REPORTS = ["Series", "Date", "Day", "Days covered", "Observed", "Fitted"]
_REPORTS += ["Band low", "Band high", "Residual", "Held out"]


def fit_workbook(fit: Fit, data_name: str) -> bytes:
    sheets = [
        Sheet("Estimates", _ESTIMATES, _estimates(fit), 24),
        Sheet("Reports", _REPORTS, _reports(fit), 14),
        Sheet("About", ["Item", "Value"], _about(fit, data_name), 50),
        facts_sheet("Scenario", resolve(fit.scenario)),
    ]
    return write_xlsx(sheets)


def _estimates(fit: Fit) -> Iterator[SheetRow]:
    for name, value in fit.estimates.items():
        unknown, interval = fit.unknowns[name], fit.intervals[name]
        ends = shown_interval(unknown, interval) if interval else (None, None)
        quantity = unknown.quantity
        yield [unknown.label, name, quantity.shown(value), *ends, quantity.shown_unit, value]
    yield ["R₀", "r0", fit.r0, *(fit.r0_interval or (None, None))]


def _reports(fit: Fit) -> Iterator[SheetRow]:
    for each in fit.series:
        dates = each.dates or [""] * len(each.days)
        when = (dates, each.days, each.spans)
        values = (each.observed, each.fitted, each.low, each.high, each.residuals, each.held_out)
        yield from ([each.label, *row] for row in zip(*when, *values, strict=True))


def _about(fit: Fit, data_name: str) -> Iterator[SheetRow]:
    yield ["Data", data_name]
    yield ["Model", resolve(fit.scenario).model.name]
    yield [OBJECTIVE_VALUES[fit.settings.objective], fit.objective]
    yield ["AIC", fit.aic]
    yield from ([f"Setting: {key}", str(value)] for key, value in fit.settings.to_dict().items())
    for each in fit.series:
        if score := each.hold_out:
            yield [f"{each.label}: mean error when held out", score.error]
            yield [f"{each.label}: mean error of “same as the last period”", score.naive_error]
    yield from (["Warning", text] for text in (*fit.warnings, *run_warnings(fit)))
    yield from (["Note", text] for text in fit.notes)
