"""How large a table may be."""

from epidash.errors import InputError

MAX_ROWS = 1_000_000
MAX_CELLS = 20_000_000
MAX_COLUMNS = 20_000
_TITLE_ROWS = 20


def check_size(rows: int, columns: int) -> None:
    # The heading and a title do not count against the limit.
    if rows > MAX_ROWS + _TITLE_ROWS:
        raise InputError(
            "A case file may have at most {limit:,} rows, not {rows:,}.",
            code="too_many_rows",
            limit=MAX_ROWS,
            rows=rows,
        )
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            "A case file may have at most {max_columns:,} columns and {max_cells:,} cells; this "
            "one spans {rows:,} rows and {columns:,} columns.",
            code="too_many_cells",
            max_columns=MAX_COLUMNS,
            max_cells=MAX_CELLS,
            rows=rows,
            columns=columns,
        )
