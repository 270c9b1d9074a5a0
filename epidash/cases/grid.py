"""From a file's bytes to a grid of text cells, whatever saved it."""

import collections
import csv
import datetime as dt
import io
import re
import zipfile
import zlib
from typing import cast

import pandas as pd
import python_calamine

from epidash.cases import workbook
from epidash.cases.choices import Account, Options
from epidash.cases.encoding import INVISIBLE, decode
from epidash.errors import InputError, unknown

MAX_BYTES = 20_000_000
MAX_ROWS = 1_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_CELLS = 20_000_000
MAX_COLUMNS = 20_000

_TITLE_ROWS = 20
_SAMPLE_LINES, _SAMPLE_LETTERS = 200, 1_000_000
# Commas and spaces also stand inside numbers and dates, so they must do clearly better.
_SEPARATORS = {"\t": 1.0, ";": 1.0, "|": 1.0, ",": 0.85, "،": 0.85, " ": 0.4}
_CELL_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,7})([0-9]{1,12})["']""")


def read_grid(content: bytes, options: Options, account: Account) -> pd.DataFrame:
    """Trimmed text cells, by their line and column in the file, without empty rows or columns."""
    if len(content) > MAX_BYTES:
        raise InputError(
            "A case file may be at most {limit} MB.",
            code="case_file_too_large",
            limit=MAX_BYTES // 10**6,
        )
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "This is an old or password-protected workbook. Save it as XLSX or CSV.",
            code="old_workbook",
        )
    if content.startswith(b"PK\x03\x04"):
        grid = _workbook_grid(content, options, account)
    else:
        grid = _text_grid(decode(content, options, account))
    grid.index += 1
    filled = grid.to_numpy() != ""
    grid = grid.loc[filled.any(axis=1), filled.any(axis=0)]
    if grid.empty:
        raise InputError("The file is empty.", code="case_file_empty")
    return grid


def _check_size(rows: int, columns: int) -> None:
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


def _text_grid(text: str) -> pd.DataFrame:
    _check_size(text.count("\n"), 1)
    declared = re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]
    opening = text.lstrip("\n")[:_SAMPLE_LETTERS].split("\n")[:_SAMPLE_LINES]
    sample = [line for line in opening if line.strip()]
    if not sample:
        return pd.DataFrame()
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda s: _regularity(sample, s))
    if not separator.isascii():
        text, separator = text.replace(separator, "\t"), "\t"
    lines = text.split("\n")
    width = max(line.count(separator) for line in lines) + 1
    _check_size(len(lines), width)
    try:
        grid = pd.read_csv(
            io.StringIO(text),
            sep=separator,
            header=None,
            names=range(width),
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except ValueError as error:
        raise InputError(
            "The table cannot be split into cells: {reason}",
            code="cells_not_split",
            reason=str(error).strip(),
        ) from None
    if not isinstance(grid.index, pd.RangeIndex):
        raise InputError(
            "The first row opens a quotation mark that it does not close.",
            code="open_quote_in_headings",
        )
    if len(grid) < len(lines) - 1:
        _refuse_open_quotes(grid, separator)
    return pd.DataFrame({column: _trimmed(grid[column]) for column in grid}, dtype=object)


def _refuse_open_quotes(grid: pd.DataFrame, separator: str) -> None:
    """A stray quotation mark swallows the rows up to the next one."""
    mark = re.escape(separator)
    swallowed_row = re.compile(rf"(\n|\n[^\n]{{0,200}}{mark})\d+[-/.]\d+[-/.]\d+{mark}")
    for column in grid:
        for cell in filter(swallowed_row.search, grid[column].unique()):
            line = grid.index[grid[column] == cell][0] + 1
            raise InputError(
                "Line {line} opens a quotation mark that it does not close.",
                code="open_quote",
                line=line,
            )


def _trimmed(cells: pd.Series) -> pd.Series:
    changes = {cell: cell.strip() for cell in cells.unique() if cell != cell.strip()}
    return cells.map(lambda cell: changes.get(cell, cell)) if changes else cells


def _regularity(lines: list[str], separator: str) -> float:
    """The share of lines that a separator splits into the usual number of cells."""
    try:
        counts = [len(row) for row in csv.reader(lines, delimiter=separator, skipinitialspace=True)]
    except csv.Error:
        return 0
    split = collections.Counter(count for count in counts if count > 1)
    if not split:
        return 0
    return _SEPARATORS[separator] * (max(split.values()) + split.total()) / len(counts)


def _workbook_grid(content: bytes, options: Options, account: Account) -> pd.DataFrame:
    try:
        _check_workbook(content)
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        shown = python_calamine.SheetVisibleEnum.Visible
        names = [sheet.name for sheet in book.sheets_metadata if sheet.visible == shown]
        if options.sheet is not None and options.sheet not in book.sheet_names:
            raise unknown("sheet", options.sheet, names)
        name = options.sheet or _data_sheet(book, names, account)
        values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        rows = workbook.restored(cast("list[list[object]]", values), content, name, account)
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        python_calamine.CalamineError,
        NotImplementedError,
        RuntimeError,
        zlib.error,
        EOFError,
        OSError,
        OverflowError,
        ValueError,
    ):
        raise InputError(
            "This workbook is damaged, or is not an XLSX file.", code="workbook_damaged"
        ) from None
    if len(names) > 1:
        account.settle("sheet", name, names)
    return pd.DataFrame([[_as_text(cell) for cell in row] for row in rows], dtype=object)


def _check_workbook(content: bytes) -> None:
    """A sheet is read as a full rectangle, so one far-off cell could fill the memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                "A workbook may unpack to at most {limit} MB.",
                code="workbook_too_large",
                limit=MAX_UNPACKED_BYTES // 10**6,
            )
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                "This archive is not an XLSX workbook. Unpack it, or save it as XLSX or CSV.",
                code="archive_not_a_workbook",
            )
        for entry in archive.infolist():
            # Reading also proves the declared size: zipfile stops there and checks the checksum.
            xml, rows, letters = archive.read(entry), 0, b"A"
            for column, row in (match.groups() for match in _CELL_ADDRESS.finditer(xml)):
                rows = max(rows, int(row))
                if (len(column), column) > (len(letters), letters):
                    letters = column
            _check_size(rows, workbook.column_number(letters))


def _data_sheet(book: python_calamine.CalamineWorkbook, names: list[str], account: Account) -> str:
    def has_numbers(name: str) -> bool:
        rows = book.get_sheet_by_name(name).to_python(nrows=_SAMPLE_LINES)
        return sum(any(_as_text(cell)[:1].isdigit() for cell in row[1:]) for row in rows) > 2

    candidates = [name for name in names if len(names) == 1 or has_numbers(name)] or names[:1]
    if len(candidates) != 1:
        account.ask("sheet", "Which sheet holds the counts?", names)
    return candidates[0]


def _as_text(cell: object) -> str:
    if isinstance(cell, dt.date):
        return cell.isoformat()
    if isinstance(cell, float):
        # The exponent marks the point as decimal, where "1.234" in text could be a thousand.
        return str(int(cell)) if cell.is_integer() else f"{cell:.15e}"
    return INVISIBLE.sub("", str(cell)).strip()
