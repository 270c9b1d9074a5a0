"""How large a daily table may be in a download, and from what size a job must write it."""

from collections.abc import Sequence

from epidash.errors import InputError
from epidash.simulation.result import Result
from epidash.web.turns import require_job

_MOST_CELLS = 8_000_000
_MOST_CELLS_IN_WORKBOOK = 2_500_000
_MOST_CELLS_BY_AGE_IN_WORKBOOK = 1_000_000
# Writing these takes up to a quarter of a second, part of it with no pause for other requests.
_MOST_CELLS_AT_ONCE = 50_000
# The day, the date, a band or a run, the new infections and deaths, and Rt.
_OTHER_COLUMNS = 6


def check_tables(results: Sequence[Result], *, by_age: bool = False) -> None:
    """Call it before a CSV file of these runs' daily tables is written."""
    cells = _cells(results, by_age=by_age)
    if cells > _MOST_CELLS:
        raise InputError(
            "This table has {cells:,} numbers, and a download may have {limit:,}. Show fewer days, "
            "or save the scenario and use: epidash run FILE --format csv",
            code="table_too_large",
            cells=cells,
            limit=_MOST_CELLS,
        )
    if cells > _MOST_CELLS_AT_ONCE:
        require_job()


def fits_in_workbook(results: Sequence[Result], *, by_age: bool) -> bool:
    limit = _MOST_CELLS_BY_AGE_IN_WORKBOOK if by_age else _MOST_CELLS_IN_WORKBOOK
    if _cells(results, by_age=by_age) > limit:
        return False
    check_tables(results, by_age=by_age)
    return True


def _cells(results: Sequence[Result], *, by_age: bool) -> int:
    """Runs that share a table have a column for every compartment that any of them has."""
    columns = len({name for each in results for name in each.scenario.model.compartments})
    bands = (len(each.bands.labels) if by_age and each.bands else 1 for each in results)
    rows = sum((each.scenario.days + 1) * n for each, n in zip(results, bands, strict=True))
    return rows * (columns + _OTHER_COLUMNS)
